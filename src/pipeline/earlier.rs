//! Comparing the results of an earlier format with today's, some of which have been corrected.

use csv::StringRecord;
use serde::Serialize;

/// Results that a release changed on purpose.
pub struct Correction {
    pub file: &'static str,
    /// The first format that has the corrected results.
    pub format: u32,
    /// Whether a cell is among them, given its column and a way to read its row.
    pub covers: fn(&str, &Row) -> bool,
    pub reason: &'static str,
}

pub struct Row<'a> {
    header: &'a StringRecord,
    cells: &'a StringRecord,
}

impl Row<'_> {
    /// Blank if there is no such column.
    pub fn get(&self, column: &str) -> &str {
        self.header.iter().zip(self.cells).find(|(name, _)| *name == column).map_or("", |(_, cell)| cell)
    }
}

/// Cells of a saved folder that differ for a known reason.
#[derive(Serialize)]
pub struct Corrected {
    pub file: &'static str,
    pub cells: usize,
    pub reason: &'static str,
}

pub struct CutDown {
    pub bytes: Vec<u8>,
    pub corrected: Vec<Corrected>,
}

fn records(bytes: &[u8]) -> Option<Vec<StringRecord>> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(bytes)
        .into_records()
        .collect::<Result<_, _>>()
        .ok()
}

/// A `fresh` table cut down to the rows and columns that an `earlier` one had, which it has first.
/// Cells that `corrections` cover keep their earlier values, and are counted if they differ.
pub fn cut_down_to(earlier: &[u8], fresh: &[u8], corrections: &[&Correction]) -> Option<CutDown> {
    let earlier = records(earlier)?;
    let fresh = records(fresh)?;
    let header = earlier.first()?;
    let mut counts = vec![0; corrections.len()];
    let mut writer = csv::Writer::from_writer(Vec::new());
    for (line, cells) in earlier.iter().enumerate() {
        let row = Row { header, cells };
        let mut record = Vec::new();
        for (at, (column, old)) in header.iter().zip(cells).enumerate() {
            let new = fresh.get(line).and_then(|record| record.get(at)).unwrap_or("");
            let covering = corrections.iter().position(|correction| (correction.covers)(column, &row));
            match covering {
                Some(correction) if line > 0 && new != old => {
                    counts[correction] += 1;
                    record.push(old);
                }
                _ => record.push(new),
            }
        }
        writer.write_record(record).ok()?;
    }
    let corrected = corrections.iter().zip(counts).filter(|(_, cells)| *cells > 0);
    let corrected = corrected.map(|(correction, cells)| Corrected {
        file: correction.file,
        cells,
        reason: correction.reason,
    });
    Some(CutDown { bytes: writer.into_inner().ok()?, corrected: corrected.collect() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_covered_cells_are_excused() {
        let covers = |column: &str, row: &Row| column == "rate" && row.get("method") == "wt";
        let correction = Correction { file: "rates", format: 2, covers, reason: "" };
        let fresh = b"method,rate,new\nwt,3,x\npt,4,x\nel,5,x\n";
        let cut = cut_down_to(b"method,rate\nwt,1\npt,2\n", fresh, &[&correction]).unwrap();
        assert_eq!(cut.bytes, b"method,rate\nwt,1\npt,4\n");
        assert_eq!(cut.corrected[0].cells, 1);
    }
}
