//! What a seeded file holds, to be held against an answer's `read_as`.

use serde_json::Value;

/// The values of each rank, with a non-detect at half its limit.
pub type Sample = Vec<Vec<f64>>;

#[derive(Clone)]
pub enum Truth {
    /// The first samples that a command reads, in order. `compare` may add one from a stored file.
    Samples(Vec<Sample>),
    /// The lines of a frame or a population that are neither empty nor a unit with a value.
    LinesLeftOut(Vec<usize>),
}

impl Truth {
    pub fn is_shown_by(&self, answer: &Value) -> bool {
        self.agrees_with(answer) == Some(true)
    }

    pub fn is_denied_by(&self, answer: &Value) -> bool {
        self.agrees_with(answer) == Some(false)
    }

    /// None if the answer does not say how the file was read.
    fn agrees_with(&self, answer: &Value) -> Option<bool> {
        let read_as = answer.get("read_as")?;
        match self {
            Truth::Samples(samples) => {
                let readings = read_as.as_array().map_or(std::slice::from_ref(read_as), Vec::as_slice);
                let mut agrees = readings.len() >= samples.len();
                for (sample, reading) in samples.iter().zip(readings) {
                    let ranks = reading["ranks"].as_array()?;
                    agrees &= ranks.len() == sample.len()
                        && sample.iter().zip(ranks).all(|(values, rank)| describes(rank, values));
                }
                Some(agrees)
            }
            Truth::LinesLeftOut(lines) => {
                let mut left_out = Vec::new();
                for entry in read_as["rows_left_out"].as_array()? {
                    left_out.extend(entry["rows"].as_array()?.iter().filter_map(Value::as_u64));
                }
                left_out.sort_unstable();
                Some(left_out.into_iter().eq(lines.iter().map(|&line| line as u64)))
            }
        }
    }
}

fn describes(rank: &Value, values: &[f64]) -> bool {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let is_near = |read: f64| (read - mean).abs() <= 1e-9 * mean.abs().max(1.0);
    rank["count"] == values.len() && (values.is_empty() || rank["mean"].as_f64().is_some_and(is_near))
}
