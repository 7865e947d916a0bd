//! Where two versions of a file differ, cell by cell.

use serde::Serialize;

use crate::render::files;

#[derive(Debug, Serialize)]
pub struct Difference {
    pub file: String,
    /// The line, and in a table the cell; `None` for the file as a whole.
    pub place: Option<String>,
    pub saved: String,
    pub regenerated: String,
}

pub fn differences(file: &str, saved: Option<Vec<u8>>, fresh: Option<Vec<u8>>) -> Vec<Difference> {
    if saved == fresh {
        return Vec::new();
    }
    let mut differences = match (as_text(saved.as_deref()), as_text(fresh.as_deref())) {
        (Some(saved), Some(fresh)) => compare_lines(file, saved, fresh),
        _ => Vec::new(),
    };
    if differences.is_empty() {
        differences.push(Difference {
            file: file.into(),
            place: None,
            saved: fingerprint(saved.as_deref()),
            regenerated: fingerprint(fresh.as_deref()),
        });
    }
    differences
}

fn as_text(bytes: Option<&[u8]>) -> Option<&str> {
    std::str::from_utf8(bytes?).ok()
}

fn fingerprint(bytes: Option<&[u8]>) -> String {
    bytes.map_or("no such file".into(), |bytes| format!("sha256 {}", files::sha256(bytes)))
}

fn compare_lines(file: &str, saved: &str, fresh: &str) -> Vec<Difference> {
    let saved: Vec<&str> = saved.lines().collect();
    let fresh: Vec<&str> = fresh.lines().collect();
    let header = fresh.first().filter(|_| file.ends_with(".csv")).map(|line| cells(file, line));
    let mut differences = Vec::new();
    let mut differ = |place: String, saved: &str, regenerated: &str| {
        differences.push(Difference {
            file: file.into(),
            place: Some(place),
            saved: saved.into(),
            regenerated: regenerated.into(),
        });
    };
    for index in (0..saved.len().max(fresh.len())).filter(|&index| saved.get(index) != fresh.get(index)) {
        let line = index + 1;
        let old = saved.get(index).copied().unwrap_or("no such line");
        let new = fresh.get(index).copied().unwrap_or("no such line");
        let old_cells = cells(file, old);
        let new_cells = cells(file, new);
        if old_cells.len() != new_cells.len() || new_cells.len() == 1 || old_cells == new_cells {
            differ(format!("line {line}"), old.trim(), new.trim());
            continue;
        }
        for (column, (old, new)) in old_cells.iter().zip(&new_cells).enumerate() {
            if old == new {
                continue;
            }
            let name = header
                .as_ref()
                .and_then(|names| names.get(column).cloned())
                .unwrap_or((column + 1).to_string());
            differ(format!("line {line}, column {name}"), old, new);
        }
    }
    differences
}

fn cells(file: &str, line: &str) -> Vec<String> {
    if file.ends_with(".csv") {
        let record =
            csv::ReaderBuilder::new().has_headers(false).from_reader(line.as_bytes()).into_records().next();
        return record.and_then(Result::ok).iter().flatten().map(String::from).collect();
    }
    let separator = if file.ends_with(".tex") { " & " } else { " | " };
    line.split(separator).map(|cell| cell.trim_matches([' ', '|', '\\']).to_owned()).collect()
}
