//! Files as people save them: each gives the clean file's result, or a message that says what to do.

use std::sync::LazyLock;

use serde_json::Value;

use crate::support::{UNBALANCED, piped};

const TEST: &str = "test - --mu0 17 --method wt,ear --resamples 199 --json";
static CLEAN: LazyLock<Value> = LazyLock::new(|| piped(TEST, UNBALANCED).json());
const WIDE: &str =
    "7,17.6,17.4,27.8\n9.5,9.2,19.2,21.6\n5.5,11.4,16.1,28.5\n8.6,,21.6,17.7\n11.8,,,13.1\n3.9,,,\n";

/// The clean file's rows under `header`, each written by `row(index, rank, value)`.
fn rewritten(header: &str, row: impl Fn(usize, &str, &str) -> String) -> String {
    let rows = UNBALANCED.lines().skip(1).filter_map(|line| line.split_once(',')).enumerate();
    header.to_owned()
        + &rows.map(|(index, (rank, value))| row(index + 1, rank, value) + "\n").collect::<String>()
}

/// Returns the warnings.
#[track_caller]
fn assert_clean(flags: &str, file: impl AsRef<[u8]>) -> String {
    let result = piped(&format!("{TEST} {flags}"), file).json();
    assert_eq!((&result["design"], &result["tests"]), (&CLEAN["design"], &CLEAN["tests"]));
    result["warnings"].to_string()
}

#[track_caller]
fn assert_refused(flags: &str, file: impl AsRef<[u8]>, message: &str) {
    assert_eq!(piped(&format!("{TEST} {flags}"), file).fails(1, message).stdout, "");
}

#[test]
fn long_layouts() {
    assert_clean("", rewritten("VALUE,Rank\n", |_, rank, y| format!("{y},{rank}")));
    assert_clean(
        "",
        rewritten("site,rank,cycle,y,depth\n", |i, rank, y| format!("\"Plot {i}, north\",{rank},1,{y},{i}")),
    );
    assert_clean("", rewritten("rank,yield,remark\n", |_, rank, y| format!("{rank},{y},\"two\nlines\"")));
    assert_clean("", rewritten("\"\",\"rank\",\"mass\"\n", |i, rank, y| format!("\"{i}\",{rank},{y}")));
    assert_clean("", rewritten("\"rank\" \"y\"\n", |i, rank, y| format!("\"{i}\" {rank} {y}")));
    assert_clean("", rewritten("rank,y\n", |_, rank, y| format!("{rank}.0,{y}")));
    assert_clean("--rank order --value 3", rewritten("order,a,b\n", |i, rank, y| format!("{rank},{i},{y}")));
    assert!(assert_clean("", rewritten("", |_, rank, y| format!("{rank},{y}"))).contains("no header"));
}

#[test]
fn a_value_column_picked_from_several_is_named() {
    let warnings = assert_clean("", rewritten("rank,plot,mass\n", |_, rank, y| format!("{rank},{y},")));
    assert!(warnings.contains("taken from column \\\"plot\\\""), "{warnings}");
}

#[test]
fn wide_layouts() {
    for header in ["r1,r2,r3,r4", "Rank 1,Rank 2,Rank 3,Rank 4", "V1,V2,V3,V4", "1,2,3,4"] {
        assert!(assert_clean("", format!("{header}\n{WIDE}")).contains("6 missing values"));
    }
    let named_rows: String = (1..).zip(WIDE.lines()).map(|(m, row)| format!("\"m = {m}\",{row}\n")).collect();
    assert_clean("", format!("\"\",\"r = 1\",\"r = 2\",\"r = 3\",\"r = 4\"\n{named_rows}"));
    let reversed: String =
        WIDE.lines().map(|row| row.rsplit(',').collect::<Vec<_>>().join("\t") + "\n").collect();
    assert_clean("", format!("rank4\trank3\trank2\trank1\n{reversed}"));
    for file in [format!("low,fair,good,high\n{WIDE}"), WIDE.to_owned()] {
        assert_refused("", &file, "--layout wide");
        assert_clean("--layout wide", &file);
    }
    assert_clean("", format!("r1,r2,r3,r4,Remarks\n{}", WIDE.replace('\n', ",dry\n")));
    assert_refused("--layout long --rank 1", "1,2\n1,3\n2,5\n2,7\n", "header or data");
    assert_refused("", format!("r1,r2,r3,r5\n{WIDE}"), "rank 4 has no values");
    assert_refused("", format!("r1 r2 r3 r4\n{}", WIDE.replace(',', " ")), "row 5 has 3 of 4 cells");
}

#[test]
fn separators_and_decimal_marks() {
    for separator in ["\t", ";", " ", "   ", " , ", "|", ",\t"] {
        assert_clean("", UNBALANCED.replace(',', separator));
    }
    for separator in [";", "\t", " "] {
        assert_clean("", UNBALANCED.replace(',', separator).replace('.', ","));
    }
    assert_clean("", rewritten("rank,y\n", |_, rank, y| format!("{rank},\"{}\"", y.replace('.', ","))));
    assert_clean(
        "",
        rewritten("sep=;\nrank;y;\n", |_, rank, y| format!("{rank},0;{};", y.replace('.', ","))),
    );
    assert_refused("", UNBALANCED.replace('.', ","), "row 3 has 3 cells");

    let three_decimals = rewritten("rank\ty\n", |_, rank, y| {
        format!("{rank}\t{:.3}", y.parse::<f64>().unwrap()).replace('.', ",")
    });
    assert_refused("", &three_decimals, "--decimal comma");
    assert_clean("--decimal comma", &three_decimals);
    assert_refused("", UNBALANCED.replace(',', ";").replace("8.6", "8,6"), "row 5");
}

#[test]
fn encodings_and_line_ends() {
    let text = UNBALANCED.replace("rank,y", "rank,Größe");
    let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let windows = text.chars().map(|character| character as u8).collect();
    let encoded = [
        format!("\u{feff}{text}").into_bytes(),
        windows,
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
    ];
    for bytes in encoded {
        assert_clean("--value größe", bytes);
    }
    for end in ["\r\n", "\r", "\n\n", "\r\n,\r\n"] {
        assert_clean("", UNBALANCED.replace('\n', end));
    }
    assert_clean("", UNBALANCED.trim_end());
}

#[test]
fn titles_and_padding() {
    for title in ["Spring trial\n\n", "Spring trial,\n,\n", "Trial,2020\n", "# by rank, in kg\n", "Rank\n"] {
        assert!(assert_clean("", format!("{title}{UNBALANCED}")).contains("1 title row"));
        assert_clean("", format!("{title}r1,r2,r3,r4\n{WIDE}"));
    }
    assert_clean("", rewritten("  rank , \"y\" \n", |_, rank, y| format!(" {rank}\u{a0},  {y} ")));
}

#[test]
fn workbooks() {
    assert_clean("", include_bytes!("../data/unbalanced.xlsx"));
    let two_sheets = include_bytes!("../data/two-sheets.xlsx");
    assert_refused("", two_sheets, "--sheet");
    assert_clean("--sheet wide", two_sheets);
    assert_refused("--sheet Dates", two_sheets, "row 2, column \"y\": \"20");
    assert_refused("--sheet Dates", two_sheets, "is a date, not a number");
    assert_refused("--sheet Other", two_sheets, "no sheet \"Other\"");
    assert_refused("", &two_sheets[..900], "not a readable xlsx");
}

#[test]
fn missing_values_are_counted() {
    let warnings = assert_clean("", format!("{UNBALANCED}2,NA\n3,\n,4.5\n"));
    assert!(warnings.contains("3 missing values were left out, the first in row 20"), "{warnings}");
}

#[test]
fn bad_cells_are_named_by_row() {
    let cases = [
        ("2,heavy", "\"heavy\" is not a number"),
        ("2,inf", "not a finite number"),
        ("2,NaN", "not a finite number"),
        ("2,1e200", "beyond the limit"),
        ("0,5", "rank \"0\""),
        ("1.5,5", "rank \"1.5\""),
        ("-1,5", "rank \"-1\""),
        ("101,5", "limit of 100"),
        ("2,\"5\n2,6", "never closed"),
    ];
    for (row, message) in cases {
        // The blank line checks that rows are numbered as an editor shows them.
        let file = format!("{UNBALANCED}\n{row}\n");
        assert_refused("", &file, message);
        assert_refused("", &file, "row 21");
    }
    assert_refused("", UNBALANCED.replace("1,7\n", "one,seven\n"), "row 2");
}

#[test]
fn bad_samples_are_named_by_rank() {
    assert_refused("", UNBALANCED.replace("\n3,", "\n4,"), "rank 3 has no values, though row 11 has rank 4");
    assert_refused("", format!("{UNBALANCED}5,30\n"), "rank 5 has only 1 value");
    assert_refused("--set-size 5", UNBALANCED, "rank 5 has no values");
    assert_refused("--set-size 3", UNBALANCED, "row 15: rank 4 is above --set-size 3");
    assert_refused(
        "",
        rewritten("rank,y\n", |_, rank, _| format!("{rank},0.1")),
        "constant within every rank",
    );
    assert_refused("", "rank,y\n1,2\n1,3\n", "only rank 1");
}

#[test]
fn unclear_or_empty_files_are_refused() {
    assert_refused("", rewritten("rank,a,b\n", |i, rank, y| format!("{rank},{i},{y}")), "--value");
    assert_refused("", rewritten("rank,y,Y\n", |i, rank, y| format!("{rank},{i},{y}")), "--value");
    assert_refused("", UNBALANCED.replace("rank,", "order,"), "--rank");
    assert_refused("--value mass", UNBALANCED, "the columns are \"rank\", \"y\"");
    assert_refused("", "\n\n", "empty");
    assert_refused("", "rank,y\n", "no data rows");
    assert_refused("", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR and then some more bytes", "not a text file");
}

#[test]
fn the_row_limit_is_exact() {
    let file = |rows: usize| {
        "rank,y\n".to_owned() + &(0..rows).map(|i| format!("{},{}\n", i % 2 + 1, i % 7)).collect::<String>()
    };
    assert_eq!(piped("test - --mu0 3 --method wt --json", file(1_000_000)).json()["n"], 1_000_000);
    assert_refused("", file(1_000_001), "limit of 1,000,000");
}
