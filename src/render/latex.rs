//! A document as LaTeX that needs only Debian's base and recommended TeX Live packages.

use std::borrow::Cow;

use anyhow::{Result, bail};
use pulldown_cmark::{Event, HeadingLevel, Tag, TagEnd};

use crate::render::document::{Document, Exhibit, ExhibitKind, Placement, events, is_reference};
use crate::render::table::{Align, Column, Table};

/// Exhibits do not float: each follows its sentence.
const PREAMBLE: &str = r"\documentclass[10pt]{article}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{amsmath,array,booktabs,graphicx,parskip}
\usepackage[hidelinks]{hyperref}
\setcounter{secnumdepth}{0}
\setlength{\emergencystretch}{4em}
\setlength{\belowcaptionskip}{4pt}
\renewcommand{\labelitemi}{$\bullet$}
\raggedbottom
\widowpenalty=10000
\clubpenalty=10000
\makeatletter
\newcommand{\beginexhibit}[1]{\par\medskip\noindent\minipage{\linewidth}\def\@captype{#1}}
\renewenvironment{table}[1][]{\beginexhibit{table}}{\endminipage\par\medskip}
\renewenvironment{figure}[1][]{\beginexhibit{figure}}{\endminipage\par\medskip}
\makeatother
\begin{document}
";

/// The LaTeX for each character that is not itself in the default font encoding.
const REPLACEMENTS: &[(char, &str)] = &[
    ('\\', r"\textbackslash{}"),
    ('~', r"\textasciitilde{}"),
    ('^', r"\textasciicircum{}"),
    ('"', "''"),
    ('<', "$<$"),
    ('>', "$>$"),
    ('|', "$|$"),
    ('*', "$^*$"),
    ('[', "{[}"),
    (']', "{]}"),
    ('α', r"$\alpha$"),
    ('δ', r"$\delta$"),
    ('λ', r"$\lambda$"),
    ('μ', r"$\mu$"),
    ('σ', r"$\sigma$"),
    ('τ', r"$\tau$"),
    ('χ', r"$\chi$"),
    ('Σ', r"$\Sigma$"),
    ('²', "$^2$"),
    ('₀', "$_0$"),
    ('×', r"$\times$"),
    ('·', r"$\cdot$"),
    ('γ', r"$\gamma$"),
    ('−', "$-$"),
    ('≤', r"$\le$"),
    ('≥', r"$\ge$"),
    ('±', r"$\pm$"),
    ('√', r"$\surd$"),
    ('–', "--"),
    ('…', r"\dots{}"),
    ('†', r"$\dagger$"),
    ('₂', "$_2$"),
    ('₃', "$_3$"),
    ('“', "``"),
    ('”', "''"),
];

pub fn to_latex(document: &Document) -> Result<String> {
    Ok(format!("{PREAMBLE}{}\\end{{document}}\n", convert(document, &document.markdown, true)?))
}

fn convert(document: &Document, source: &str, in_blocks: bool) -> Result<String> {
    let mut output = String::new();
    let mut skip_to = 0;
    let mut in_code = false;
    for (event, span) in events(source) {
        let own = &source[span.clone()];
        let piece: Cow<str> = match event {
            _ if span.end <= skip_to && !matches!(event, Event::End(TagEnd::Paragraph | TagEnd::Item)) => {
                continue;
            }
            Event::Text(code) if in_code => {
                code.lines().map(|line| format!("\\mbox{{}}{}\\par\n", typewriter(line))).collect()
            }
            Event::Text(text) => escape(&text).into(),
            Event::Code(code) => format!("\\texttt{{{}}}", typewriter(&code).replace('~', " ")).into(),
            Event::InlineMath(formula) => format!("\\({formula}\\)").into(),
            Event::DisplayMath(formula) => format!("\\[{formula}\\]").into(),
            Event::SoftBreak => "\n".into(),
            Event::Start(Tag::Paragraph | Tag::HtmlBlock) | Event::End(TagEnd::HtmlBlock) => continue,
            Event::End(TagEnd::Paragraph) => if in_blocks { "\n\n" } else { "" }.into(),
            Event::Html(comment) if comment.trim() == "<!-- page -->" => "\\clearpage\n".into(),
            Event::Start(Tag::Heading { level: HeadingLevel::H1, .. }) => "\\section*{\\Large ".into(),
            Event::Start(Tag::Heading { .. }) if own.starts_with("## Appendix") => {
                "\\clearpage\n\\section{".into()
            }
            Event::Start(Tag::Heading { level: HeadingLevel::H2, .. }) => "\\section{".into(),
            Event::Start(Tag::Heading { .. }) => "\\subsection{".into(),
            Event::End(TagEnd::Heading(_)) => "}\n\n".into(),
            Event::Start(Tag::Strong) => "\\textbf{".into(),
            Event::Start(Tag::Emphasis) => "\\emph{".into(),
            Event::End(TagEnd::Strong | TagEnd::Emphasis) => "}".into(),
            Event::Start(Tag::List(first)) => format!(
                "\\begin{{{}}}\\setlength{{\\itemsep}}{{0pt}}\\setlength{{\\parskip}}{{2pt}}\n",
                list(first.is_some())
            )
            .into(),
            Event::End(TagEnd::List(is_ordered)) => format!("\\end{{{}}}\n\n", list(is_ordered)).into(),
            Event::Start(Tag::Item) => "\\item ".into(),
            Event::End(TagEnd::Item) => "\n".into(),
            Event::Start(Tag::CodeBlock(_)) => {
                in_code = true;
                "\\nopagebreak\\hspace*{1em}\\begin{minipage}{0.97\\linewidth}\\ttfamily\\small\n".into()
            }
            Event::End(TagEnd::CodeBlock) => {
                in_code = false;
                "\\end{minipage}\n\n".into()
            }
            Event::Start(Tag::Image { dest_url, .. }) => {
                skip_to = span.end;
                exhibit(document, &dest_url)?.into()
            }
            Event::Start(Tag::Link { dest_url, .. }) if is_reference(own) => {
                document.reference(&dest_url)?.replace(' ', "~").into()
            }
            // On paper a link is its text.
            Event::Start(Tag::Link { .. }) | Event::End(TagEnd::Link) => continue,
            other => bail!("LaTeX has no form for {other:?} in {own:?}"),
        };
        output += &piece;
    }
    Ok(output)
}

fn list(is_ordered: bool) -> &'static str {
    if is_ordered { "enumerate" } else { "itemize" }
}

fn exhibit(document: &Document, link: &str) -> Result<String> {
    let Exhibit { placement, number } = document.exhibit(link)?;
    let body = match placement.kind {
        ExhibitKind::Table => format!("\\input{{tables/{}}}", placement.name),
        ExhibitKind::Figure => format!(
            "\\begin{{figure}}[!htbp]\n\\centering\n\
             \\includegraphics[width=\\linewidth,height=0.38\\textheight,keepaspectratio]{{{}}}\n{}\\end{{figure}}",
            placement.file(),
            caption(document, placement)?
        ),
    };
    Ok(format!("\\renewcommand{{\\the{}}}{{{number}}}\n{body}", placement.kind))
}

/// A table's own file. It needs the array, booktabs and graphicx packages.
pub fn table_file(document: &Document, placement: &Placement) -> Result<String> {
    let number = placement
        .fixed_number
        .as_ref()
        .map_or(String::new(), |number| format!("\\renewcommand{{\\thetable}}{{{number}}}\n"));
    let body = tabular(document, document.table(&placement.name)?)?;
    Ok(format!("\\begin{{table}}[!htbp]\n{number}{}{body}\\end{{table}}\n", caption(document, placement)?))
}

fn caption(document: &Document, placement: &Placement) -> Result<String> {
    let text = convert(document, &(placement.caption.clone() + &document.caveat), false)?;
    Ok(format!("\\caption{{{text}}}\\label{{{}:{}}}\n", placement.kind, placement.name))
}

fn tabular(document: &Document, table: &Table) -> Result<String> {
    // The usual bold digits are wider than the plain ones, and would break a column's alignment.
    let text = |source: &str| {
        convert(document, source, false)
            .map(|latex| latex.replace("\\textbf{", "{\\fontseries{b}\\selectfont "))
    };
    let specification = |align| match align {
        Align::Left => "l".to_owned(),
        Align::Right => "r".to_owned(),
        Align::Wrapped(share) => format!(">{{\\raggedright\\arraybackslash}}p{{{share}\\linewidth}}"),
    };
    let columns: String = table.columns.iter().map(|column| specification(column.align)).collect();
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\";
    let mut lines = vec![
        format!(
            "\\centering\\{}\\setlength{{\\tabcolsep}}{{4pt}}",
            if table.rows.len() > 24 { "footnotesize" } else { "small" }
        ),
        // A table wider than the line is shrunk to fit, and a narrower one is left alone.
        "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%".to_owned(),
        format!("\\begin{{tabular}}{{{columns}}}\n\\toprule"),
    ];
    if table.columns.iter().any(|column| !column.group.is_empty()) {
        let mut headings = Vec::new();
        let mut rules = String::new();
        let mut first = 1;
        for span in table.columns.chunk_by(|a, b| a.group == b.group) {
            headings.push(format!("\\multicolumn{{{}}}{{c}}{{{}}}", span.len(), text(&span[0].group)?));
            if !span[0].group.is_empty() {
                rules += &format!("\\cmidrule(lr){{{first}-{}}}", first + span.len() - 1);
            }
            first += span.len();
        }
        lines.extend([line(headings), rules]);
    }
    let headings = table.columns.iter().map(|column| text(&column.heading)).collect::<Result<_>>()?;
    lines.push(line(headings) + "\n\\midrule");
    for row in &table.rows {
        let rule = if row.starts_block { "\\midrule\n" } else { "" };
        if row.is_heading {
            let heading = format!("\\multicolumn{{{}}}{{l}}{{{}}}", row.cells.len(), text(&row.cells[0])?);
            lines.push(rule.to_owned() + &line(vec![heading]));
            continue;
        }
        let cell = |(cell, column): (&String, &Column)| match cell.strip_prefix('-') {
            Some(digits) if column.align == Align::Right => Ok(format!("$-${}", text(digits)?)),
            _ => text(cell),
        };
        let cells = row.cells.iter().zip(&table.columns).map(cell).collect::<Result<_>>()?;
        lines.push(rule.to_owned() + &line(cells));
    }
    lines.push("\\bottomrule\n\\end{tabular}}".to_owned());
    if !table.note.is_empty() {
        lines.push(format!("\\par\\smallskip{{\\footnotesize {}\\par}}", text(&table.note)?));
    }
    Ok(lines.join("\n") + "\n")
}

/// The typewriter font has every ASCII character at its own code, so none needs a command.
fn typewriter(code: &str) -> String {
    let character = |c: char| match c {
        ' ' => "~".into(),
        '-' => "-{}".into(),
        c if "\\{}#$%&_^~".contains(c) => format!("\\char{}{{}}", u32::from(c)),
        c if c.is_ascii() => c.to_string(),
        c => escape(&c.to_string()),
    };
    code.chars().map(character).collect()
}

fn escape(literal: &str) -> String {
    let escaped = |character: char| match REPLACEMENTS.iter().find(|(plain, _)| *plain == character) {
        Some((_, replacement)) => (*replacement).to_owned(),
        None if "#$%&_{}".contains(character) => format!("\\{character}"),
        None => character.to_string(),
    };
    let mut text = String::new();
    for next in literal.chars().map(escaped) {
        let ends_formula = text.ends_with('$') && !text.ends_with("\\$");
        match next.strip_prefix('$') {
            // Neighbouring symbols share one formula, since `$$` would open a display.
            Some(rest) if ends_formula => {
                text.pop();
                text += " ";
                text += rest;
            }
            _ => text += &next,
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_and_mathematics_stays_mathematics() {
        assert_eq!(
            convert(&Document::default(), r"5% & \\x\_{1} σ² `a_b` **$T^*$**", false).unwrap(),
            r"5\% \& \textbackslash{}x\_\{1\} $\sigma ^2$ \texttt{a\char95{}b} \textbf{\(T^*\)}"
        );
    }
}
