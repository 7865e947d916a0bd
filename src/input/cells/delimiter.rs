//! What separates a text file's cells.

use crate::foundation::named::named_enum;

named_enum! {
    /// What separates cells, in order of preference.
    pub enum Delimiter {
        Semicolon = "semicolon",
        Tab = "tab",
        Comma = "comma",
        Bar = "bar",
        /// Any run of spaces and tabs.
        Space = "space",
    }
}
