//! What a workbook can hide: formulas without results, errors, formats, and sizes far beyond its file's.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use crate::support::{Finished, assert_near, assert_says, number, on_data, piped};

/// Ranks 1, 2, 3 in turn. Their mean is 3.9.
const VALUES: [f64; 12] = [2.0, 4.1, 6.4, 2.0, 3.6, 5.2, 3.3, 2.0, 5.9, 3.1, 4.4, 4.8];
const STRUCK: &str = r#"<style:style style:name="struck"><style:text-properties style:text-line-through-style="solid"/></style:style>"#;

fn estimate(arguments: &str) -> Finished {
    on_data("workbooks", &format!("estimate {arguments} --json"))
}

fn estimate_of(file: impl AsRef<[u8]>) -> Finished {
    piped("estimate - --json", file)
}

fn warnings(finished: Finished) -> String {
    finished.json()["warnings"].to_string()
}

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// An ods cell that holds `value` and shows `shown`.
fn cell(attributes: &str, value: f64, shown: &str) -> String {
    format!(
        r#"<table:table-cell {attributes} office:value-type="float" office:value="{value}"><text:p>{shown}</text:p></table:table-cell>"#
    )
}

fn row(attributes: &str, cells: &str) -> String {
    format!("<table:table-row {attributes}>{cells}</table:table-row>")
}

/// An ods row of rank 1.
fn unit(value_cell: &str) -> String {
    row("", &(cell("", 1.0, "1") + value_cell))
}

/// An ods workbook with [`VALUES`] in rows 2 to 13, between `columns` and more `rows`.
fn ods(styles: &str, columns: &str, rows: &str) -> Vec<u8> {
    let heading = |text| {
        format!(r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#)
    };
    let mut table = row("", &(heading("rank") + &heading("value")));
    for (rank, value) in [1.0, 2.0, 3.0].into_iter().cycle().zip(VALUES) {
        table += &row("", &(cell("", rank, "") + &cell("", value, "")));
    }
    let content = format!(
        r#"<office:document-content><office:automatic-styles>{styles}</office:automatic-styles><office:body><office:spreadsheet><table:table table:name="S">{columns}{table}{rows}</table:table></office:spreadsheet></office:body></office:document-content>"#
    );
    zipped(&[("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), ("content.xml", &content)])
}

#[test]
fn a_formula_without_a_result_is_refused_in_every_format() {
    for (file, row) in
        [("date-formula.xlsx", "row 3,"), ("uncalculated.ods", "row 5,"), ("uncalculated.xls", "row 4,")]
    {
        assert_says(&estimate(file).fails(1, "never calculated").stderr, &[row, "\"value\""]);
    }
}

#[test]
fn a_formula_that_gave_an_empty_text_is_a_missing_value() {
    let blank = unit(r#"<table:table-cell table:formula="of:=T(1)"><text:p/></table:table-cell>"#);
    let calculated = unit(&cell(r#"table:formula="of:=1+2""#, 3.0, "3"));
    assert_eq!(estimate_of(ods("", "", &(blank + &calculated))).json()["n"], 13);
}

#[test]
fn a_zero_that_may_stand_in_for_a_result_is_named() {
    let doubt = "may never have been calculated are read as 0";
    assert_says(&warnings(estimate("some-calculated.xlsx")), &[&format!("{doubt}: row 4;")]);
    let zero = unit(&cell(r#"table:formula="of:=1-1""#, 0.0, "0"));
    assert_says(&warnings(estimate_of(ods("", "", &zero))), &[&format!("{doubt}: row 14;")]);
    let calculated = unit(&cell(r#"table:formula="of:=1+2""#, 3.0, "3"));
    assert!(!warnings(estimate_of(ods("", "", &(zero + &calculated)))).contains(doubt));
}

#[test]
fn an_error_is_never_a_number() {
    for (file, row) in [("error-cell.ods", "row 14,"), ("error-cell.xls", "row 4,")] {
        assert_says(&estimate(file).fails(1, "#DIV/0!").stderr, &[row, "\"value\""]);
    }
    let with_error = |shown| estimate_of(ods("", "", &unit(&cell(r#"table:formula="of:=A1""#, 0.0, shown))));
    for shown in ["Err:502", "#WERT!", "#¡VALOR!"] {
        with_error(shown).fails(1, shown);
    }
    assert_eq!(with_error("#N/A").json()["n"], 12);
    // A column too narrow for its number.
    assert_eq!(with_error("###").json()["n"], 13);
}

#[test]
fn every_struck_row_is_named() {
    assert_says(&warnings(estimate("struck-repeated.ods")), &["struck through", "--drop-rows 14-16"]);
    assert_says(&warnings(estimate("struck-row-style.ods")), &["struck through", "--drop-rows 14"]);

    let styles = format!(r#"{STRUCK}<style:style style:name="heir" style:parent-style-name="struck"/>"#);
    let rows = [
        unit(&cell(r#"table:style-name="heir""#, 3.0, "3")),
        row(
            r#"table:default-cell-style-name="struck""#,
            &cell(r#"table:style-name="Default""#, 1.0, "1").repeat(2),
        ),
        unit(&cell("", 3.0, r#"<text:span text:style-name="struck">3</text:span>"#)),
    ];
    assert_says(&warnings(estimate_of(ods(&styles, "", &rows.concat()))), &["--drop-rows 14,16"]);
    let columns = r#"<table:table-column/><table:table-column table:default-cell-style-name="struck"/>"#;
    assert_says(&warnings(estimate_of(ods(STRUCK, columns, ""))), &["--drop-rows 2-13"]);
}

#[test]
fn xls_shows_its_markup_and_dates() {
    assert_says(
        &warnings(estimate("markup.xls --where date=2024-05-01")),
        &["struck through are included: row 3;", "hidden rows are included: row 7;", "hidden columns"],
    );
}

#[test]
fn a_sign_in_the_number_format_is_named() {
    for file in ["less-than-format.xlsx", "markup.xls"] {
        let result = estimate(file).json();
        assert_near(number(&result["estimate"]), 3.9, 1e-12);
        assert_says(&result["warnings"].to_string(), &["with < are read as exact: rows 2, 5, 9;"]);
    }
    let styles = r#"<number:number-style style:name="N1"><number:text>&lt;</number:text><number:number/></number:number-style><style:style style:name="below" style:data-style-name="N1"/>"#;
    let cells =
        [cell("", 2.0, "&lt;2.0"), cell(r#"table:style-name="below""#, 2.0, ""), cell("", 4.0, "&gt;4")];
    assert_says(
        &warnings(estimate_of(ods(styles, "", &cells.map(|cell| unit(&cell)).concat()))),
        &["with < are read as exact: rows 14, 15;", "with > are read as exact: row 16;"],
    );
}

#[test]
fn a_comment_is_no_part_of_its_cell() {
    let commented = r#"<table:table-cell office:value-type="string"><office:annotation><text:p>wet</text:p></office:annotation><text:p>3</text:p></table:table-cell>"#;
    let result = estimate_of(ods("", "", &unit(commented))).json();
    assert_eq!(result["n"], 13);
    assert_eq!(result["warnings"].to_string(), "[]");
}

#[test]
fn html_and_xml_are_called_what_they_are() {
    let excel = r#"xmlns="urn:schemas-microsoft-com:office:spreadsheet""#;
    for (text, kind) in [
        ("<TABLE border=1>\n<TR><TD>rank<TD>value\n<TR><TD>1<TD>2,5\n</TABLE>", "HTML"),
        (&format!("\u{feff}\n<html {excel}><x:ExcelWorkbook></x:ExcelWorkbook>"), "HTML"),
        ("MIME-Version: 1.0\nContent-Type: multipart/related;\n", "HTML"),
        ("<?xml version=\"1.0\"?>\n<office:document><table:table>", "fods"),
        (&format!("<?xml version=\"1.0\"?>\n<Workbook {excel}><Table>"), "Excel 2003 XML"),
    ] {
        for flags in ["", "--sheet S"] {
            piped(&format!("estimate - {flags}"), text)
                .fails(1, kind)
                .fails(1, "save it as xlsx, ods or CSV");
        }
    }
    assert_eq!(estimate_of("<table 1>\nrank,value\n1,2\n2,4\n1,3\n2,6\n").json()["n"], 4);
}

#[test]
fn a_far_cell_leaves_the_answer_alone() {
    for file in ["stray.xls", "stray.ods"] {
        assert_near(number(&estimate(file).json()["estimate"]), 12.0083, 5e-5);
    }
}

/// Other systems do not enforce `ulimit -v`.
#[cfg(target_os = "linux")]
mod memory {
    use std::process::Command;

    use super::*;
    use crate::support::{BINARY, finish, in_project};

    fn within(kibibytes: usize, file: &[u8]) -> Finished {
        let script = format!("ulimit -v {kibibytes}; exec \"$0\" estimate - --json --threads 1");
        finish(Command::new("sh").args(["-c", &script, BINARY]), file)
    }

    /// A limit that leaves from 10 to 20 MB beyond what a small CSV file needs.
    fn tight_limit() -> usize {
        let suffices = |&limit: &usize| within(limit, b"rank,value\n1,2\n2,4\n1,3\n2,6\n").status == Some(0);
        (10_000..600_000).step_by(10_000).find(suffices).unwrap() + 10_000
    }

    /// An xlsx workbook with [`VALUES`] in rows 2 to 13, and more `rows`, shared `strings` and `styles`.
    fn xlsx(rows: &str, strings: &str, styles: &str) -> Vec<u8> {
        let mut table = r#"<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>"#.to_owned();
        for (rank, value) in (1..=3).cycle().zip(VALUES) {
            table += &format!("<row><c><v>{rank}</v></c><c><v>{value}</v></c></row>");
        }
        let link = |kind, target| {
            format!(
                r#"<Relationships><Relationship Id="a" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}" Target="{target}"/></Relationships>"#
            )
        };
        let sheet = format!(
            r#"<worksheet><dimension ref="A1:XFD1048576"/><sheetData>{table}{rows}</sheetData><mergeCells><mergeCell ref="D1:XFC1048576"/></mergeCells></worksheet>"#
        );
        zipped(&[
            ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
            ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/sheet1.xml")),
            ("xl/workbook.xml", r#"<workbook><sheets><sheet name="S" r:id="a"/></sheets></workbook>"#),
            ("xl/worksheets/sheet1.xml", &sheet),
            (
                "xl/sharedStrings.xml",
                &format!("<sst><si><t>rank</t></si><si><t>value</t></si>{strings}</sst>"),
            ),
            ("xl/styles.xml", &format!("<styleSheet><cellXfs><xf/>{styles}</cellXfs></styleSheet>")),
        ])
    }

    #[test]
    fn empty_space_takes_no_memory() {
        let limit = tight_limit();
        for name in ["stray.xls", "stray.ods"] {
            let file = std::fs::read(in_project("tests/data/workbooks").join(name)).unwrap();
            assert_near(number(&within(limit, &file).json()["estimate"]), 12.0083, 5e-5);
        }
        let blanks = r#"<table:table-cell table:style-name="struck" table:number-columns-repeated="16383"/>"#;
        let note = r#"<table:table-cell table:number-rows-spanned="999999999" office:value-type="string"><text:p>x</text:p></table:table-cell>"#;
        let hidden = r#"table:visibility="collapse" table:number-rows-repeated="999999999""#;
        for file in [
            ods(STRUCK, "", &(row(hidden, blanks) + &row("", &format!("{blanks}{note}")))),
            xlsx(r#"<row r="1048576"><c r="XFD1048576" t="s"><v>0</v></c></row>"#, "", ""),
        ] {
            assert_near(number(&within(limit, &file).json()["estimate"]), 3.9, 1e-12);
        }
    }

    #[test]
    fn what_does_not_fit_is_refused() {
        let limit = tight_limit();
        let repeated = |rows: usize, columns: usize| {
            let cells = cell(
                &format!(r#"table:style-name="struck" table:number-columns-repeated="{columns}""#),
                1.0,
                "1",
            );
            ods(STRUCK, "", &row(&format!(r#"table:number-rows-repeated="{rows}""#), &cells))
        };
        let long = "x".repeat(30_000_000);
        for file in [
            repeated(900_000, 2),
            repeated(5_000, 16_000),
            ods("", "", &unit(&cell("", 1.0, &long))),
            xlsx("", &format!("<si><t>{long}</t></si>"), ""),
            xlsx("", &"<si><t>x</t></si>".repeat(500_000), ""),
            xlsx("", "", &"<xf/>".repeat(500_000)),
        ] {
            within(limit, &file).fails(1, "memory limit");
        }
        within(limit, &repeated(1_000_000, 16_000)).fails(1, "limit of 100,000,000 cells");
    }
}
