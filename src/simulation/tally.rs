//! What a simulation counts as it goes.

/// Sums over some replicates, to which those of others can be added.
pub trait Tally: Clone + Send + Sync {
    fn merge(&mut self, other: &Self);
}

impl<T: Tally> Tally for Vec<T> {
    fn merge(&mut self, other: &Self) {
        self.iter_mut().zip(other).for_each(|(own, other)| own.merge(other));
    }
}

/// How one test decided against one alternative.
#[derive(Clone, Copy, Default)]
pub struct Decisions {
    pub rejections: usize,
    /// Samples on which its tilt did not exist.
    pub no_tilt: usize,
    /// Samples on which it and the test that it is paired with decided differently.
    pub discordant: usize,
}

impl Decisions {
    pub fn add(&mut self, rejects: bool, lacks_tilt: bool, other_rejects: bool) {
        self.rejections += usize::from(rejects);
        self.no_tilt += usize::from(lacks_tilt);
        self.discordant += usize::from(rejects != other_rejects);
    }
}

impl Tally for Decisions {
    fn merge(&mut self, other: &Self) {
        self.rejections += other.rejections;
        self.no_tilt += other.no_tilt;
        self.discordant += other.discordant;
    }
}
