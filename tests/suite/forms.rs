//! Random samples in random forms give the clean answer or a refusal, and damaged files never panic.

use std::fs;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{contents, in_project, number, piped};

type Table = Vec<Vec<String>>;

struct Writer {
    generator: ChaCha8Rng,
    /// What the user would have to state.
    flags: String,
    decimal_comma: bool,
    missing: &'static str,
}

impl Writer {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.generator).unwrap()
    }

    fn chance(&mut self, chance: f64) -> bool {
        self.generator.random_bool(chance)
    }

    fn sample(&mut self) -> Vec<Vec<f64>> {
        let set_size = self.generator.random_range(2..=5);
        let cycles = self.generator.random_range(3..=8);
        let scale = self.pick(&[1.0, 10.0, 100.0]);
        let is_balanced = self.chance(0.6);
        let rank = |rank: i32| {
            let count = if is_balanced { cycles } else { self.generator.random_range(2..=cycles) };
            (0..count).map(|_| f64::from(200 * rank + self.generator.random_range(0..500)) / scale).collect()
        };
        (1..=set_size).map(rank).collect()
    }

    fn cell(&self, value: Option<f64>) -> String {
        value.map_or(self.missing.into(), |value| {
            ((value * 100.0).round() / 100.0)
                .to_string()
                .replace('.', if self.decimal_comma { "," } else { "." })
        })
    }

    fn long(&mut self, ranks: &[Vec<f64>]) -> Table {
        let mut names =
            self.pick(&["1,2,3,4,5", "1,2,3,4,5", "0,1,2,3,4", "Rank 1,Rank 2,Rank 3,Rank 4,Rank 5"]);
        if self.chance(0.15) {
            names = "bare,thin,fair,rich,lush";
            self.flags += &format!(" --rank-order {}", &names[..5 * ranks.len() - 1]);
        }
        let mut table = Table::new();
        for (name, values) in names.split(',').zip(ranks) {
            let absent = self.chance(0.1).then_some(None);
            for (cycle, value) in (1..).zip(values.iter().copied().map(Some).chain(absent)) {
                let remark = self.pick(&["ok", "wet soil", "see 12", "about average", "a, b; c"]);
                table.push(vec![
                    name.into(),
                    self.cell(value),
                    format!("Block {cycle}"),
                    remark.into(),
                    "A".into(),
                ]);
            }
        }
        let mut columns = vec![0, 1];
        columns.extend([2, 3].into_iter().filter(|_| self.chance(0.4)));
        if self.chance(0.2) {
            table.extend(table.clone().into_iter().map(|row| [&row[..4], &["B".into()]].concat()));
            self.flags += " --where site=A";
            columns.push(4);
        }
        if self.chance(0.5) {
            table.shuffle(&mut self.generator);
        }
        if self.chance(0.2) {
            table.insert(0, ["", self.pick(&["kg", "(cm)", "t/ha"]), "", "", ""].map(String::from).into());
        }
        let header =
            [self.pick(&["rank", "Rank"]), self.pick(&["value", "y", "dry mass"]), "block", "notes", "site"];
        table.insert(0, header.map(String::from).into());
        columns.shuffle(&mut self.generator);
        table.iter().map(|row| columns.iter().map(|&column| row[column].clone()).collect()).collect()
    }

    fn wide(&mut self, ranks: &[Vec<f64>], is_transposed: bool) -> Table {
        let stems: &[&str] = if is_transposed { &["Rank ", "rank"] } else { &["Rank ", "r", "V", ""] };
        let rank_stem = self.pick(stems);
        let (corner, cycle_stem) = self.pick(&[("cycle", ""), ("rep", ""), ("", ""), ("", "Cycle ")]);
        let line = |label: String, cell: &dyn Fn(usize) -> String| {
            [label].into_iter().chain((0..ranks.len()).map(cell)).collect()
        };
        let mut table: Table = vec![line(corner.into(), &|rank| format!("{rank_stem}{}", rank + 1))];
        let summary =
            self.pick(&[None, None, Some(("Total", true)), Some(("Mean", false)), Some(("Összesen", true))]);
        for cycle in 0..ranks.iter().map(Vec::len).max().unwrap() {
            table.push(line(format!("{cycle_stem}{}", cycle + 1), &|rank| {
                self.cell(ranks[rank].get(cycle).copied())
            }));
        }
        if let Some((label, is_total)) = summary {
            let divisor = |rank: usize| if is_total { 1.0 } else { ranks[rank].len() as f64 };
            table.push(line(label.into(), &|rank| {
                self.cell(Some(ranks[rank].iter().sum::<f64>() / divisor(rank)))
            }));
        }
        if is_transposed {
            table[0][0].clear();
            return (0..=ranks.len())
                .map(|column| table.iter().map(|row| row[column].clone()).collect())
                .collect();
        }
        if summary.is_none() && self.chance(0.3) {
            table.iter_mut().for_each(|row| drop(row.remove(0)));
        }
        table
    }

    fn text(&mut self, table: &Table) -> String {
        let separator = self.pick(&[",", ";", "\t", "|"]);
        let end = self.pick(&["\n", "\r\n", "\r"]);
        let quotes_all = self.chance(0.2);
        let quote = |cell: &String| {
            if quotes_all || cell.contains(separator) { format!("\"{cell}\"") } else { cell.clone() }
        };
        let lines = table.iter().map(|row| row.iter().map(quote).collect::<Vec<_>>().join(separator) + end);
        self.pick(&["", "", "", "Spring trial\n\n", "Orchard survey, 2020\n"]).replace('\n', end)
            + &lines.collect::<String>()
    }

    fn bytes(&mut self, text: &str) -> Vec<u8> {
        match self.pick(&["utf-8", "utf-8", "marked", "utf-16"]) {
            "marked" => format!("\u{feff}{text}").into(),
            "utf-16" => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.into(),
        }
    }
}

/// Whether the file was read; it panics if it was misread.
fn is_read(seed: u64) -> bool {
    let mut writer = Writer {
        generator: ChaCha8Rng::seed_from_u64(seed),
        flags: String::new(),
        decimal_comma: false,
        missing: "",
    };
    (writer.decimal_comma, writer.missing) = (writer.chance(0.3), writer.pick(&["", "", "NA", ".", "-999"]));
    if writer.missing == "-999" {
        writer.flags += " --missing -999";
    }
    let ranks = writer.sample();
    let table = match writer.pick(&["long", "long", "wide", "transposed"]) {
        "long" => writer.long(&ranks),
        layout => writer.wide(&ranks, layout == "transposed"),
    };
    let text = writer.text(&table);
    let bytes = writer.bytes(&text);
    let finished = piped(&format!("test - --mu0 1 --method wt --json{}", writer.flags), bytes);
    let case = format!("seed {seed}{}\n{}\n{}", writer.flags, text.replace('\r', "\n"), finished.stderr);
    if finished.status == Some(1) {
        assert!(finished.stdout.is_empty() && finished.stderr.contains("error: standard input"), "{case}");
        println!("{case}");
        return false;
    }
    let result = finished.json();
    assert_eq!(result["design"], serde_json::json!(ranks.iter().map(Vec::len).collect::<Vec<_>>()), "{case}");
    for (read, values) in result["read_as"]["ranks"].as_array().unwrap().iter().zip(&ranks) {
        assert!(
            (number(&read["mean"]) - values.iter().sum::<f64>() / values.len() as f64).abs() < 1e-9,
            "{case}"
        );
    }
    true
}

#[test]
fn every_form_gives_the_clean_answer_or_a_refusal() {
    let read = (0..2000).filter(|&seed| is_read(seed)).count();
    assert!(read >= 1900, "only {read} of 2000 were read, so refusing would pass for reading");
}

#[test]
fn a_damaged_file_never_panics() {
    let mut files: Vec<Vec<u8>> = contents(&in_project("tests/data/misread")).into_values().collect();
    files.push(fs::read(in_project("tests/data/two-sheets.xlsx")).unwrap());
    files.extend(contents(&in_project("tests/data/reading")).into_values());
    let pieces = [
        "\"",
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        " ",
        "\0",
        "-",
        ".",
        "e999",
        "é",
        "\u{feff}",
        "Total",
        "0",
        "99999999999999999999",
    ];
    let commands = [
        "test - --mu0 10 --resamples 99",
        "estimate - --resamples 99",
        "quantile -",
        "cdf -",
        "sample - --ranker 2 --design 2,2",
    ];
    for seed in 0..1500 {
        let generator = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut bytes = files.choose(generator).unwrap().clone();
        for _ in 0..generator.random_range(1..=4) {
            let start = generator.random_range(0..=bytes.len());
            let end = bytes.len().min(start + *[0, 0, 1, 2, 30].choose(generator).unwrap());
            let piece = if generator.random_bool(0.1) {
                vec![generator.random()]
            } else {
                pieces.choose(generator).unwrap().as_bytes().into()
            };
            bytes.splice(start..end, piece);
        }
        let finished = piped(commands.choose(generator).unwrap(), &bytes);
        let is_orderly = matches!(finished.status, Some(0 | 1)) && !finished.stderr.contains("panicked");
        assert!(
            is_orderly && !finished.stdout.contains("NaN"),
            "seed {seed}: {}{}",
            finished.stdout,
            finished.stderr
        );
    }
}
