//! Why an operation has no result.

/// Why there is no result.
#[derive(Debug, PartialEq)]
pub enum Failure {
    /// The data or an argument cannot be used.
    Input(String),
    /// A fault of ours or of the machine.
    Internal(String),
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Input(error.to_string())
    }
}

pub type Result<T> = std::result::Result<T, Failure>;

pub fn refuse<T>(message: impl Into<String>) -> Result<T> {
    Err(Failure::Input(message.into()))
}
