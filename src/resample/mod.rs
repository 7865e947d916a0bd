//! Ranked set resampling: the table sampler, and the step-by-step sampler that checks it.
//!
//! The article draws k values, sorts them and keeps one. The table sampler computes the law of the
//! kept value once for each rank and then spends one 32-bit word on each resampled value.

#[cfg(target_arch = "x86_64")]
mod avx2;
pub mod guide;
mod law;
pub mod matched;
pub mod matched_curves;
pub mod matched_table;
mod moments;
pub mod noisy;
pub mod parametric;
mod pearson;
pub mod rank_table;
pub mod resampler;
pub mod resamples;
mod steps;
#[cfg(test)]
mod tests;
pub mod words;
