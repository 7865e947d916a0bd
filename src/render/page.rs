//! The computed half of a piece of prose: its values, tables and excerpts of code, by name.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};
use minijinja::{Environment, UndefinedBehavior, Value};
use serde::Serialize;

use crate::render::table::Table;

#[derive(Default)]
pub struct Page {
    values: BTreeMap<String, Value>,
    pub tables: BTreeMap<String, Table>,
    /// For each exhibit's file, what it is made from.
    pub sources: BTreeMap<String, String>,
}

impl Page {
    /// Gives the placeholder `{{ name }}` its value, which is Markdown.
    pub fn set(&mut self, name: &str, value: impl Serialize) {
        self.values.insert(name.replace('-', "_"), Value::from_serialize(value));
    }

    /// Gives a placeholder the lines of `source` between `// excerpt: {marker}` and `// end excerpt`.
    pub fn excerpt(&mut self, name: &str, source: &str, marker: &str) -> Result<()> {
        let marked = source
            .split_once(&format!("// excerpt: {marker}\n"))
            .and_then(|(_, rest)| rest.split_once("// end excerpt"));
        let (excerpt, _) = marked.with_context(|| format!("the source has no excerpt {marker}"))?;
        let lines = excerpt.trim_end().lines();
        let indent_of = |line: &str| line.len() - line.trim_start().len();
        let indent = lines.clone().filter(|line| !line.is_empty()).map(indent_of).min().unwrap_or(0);
        let code: Vec<&str> = lines.map(|line| line.get(indent..).unwrap_or("")).collect();
        self.set(name, format!("```rust\n{}\n```", code.join("\n")));
        Ok(())
    }

    /// Supplies `table:{name}`, made from `results/{results}.csv`.
    pub fn table(&mut self, name: &str, results: &str, table: Table) {
        self.tables.insert(name.into(), table);
        self.sources.insert(format!("tables/{name}.tex"), format!("{results}.csv"));
    }

    /// Says which file `figure:{name}` is drawn from.
    pub fn figure(&mut self, name: &str, file: &str) {
        self.sources.insert(format!("figures/{name}.png"), file.into());
    }

    /// Fills in the prose. A placeholder without a value, or a value without one, is an error.
    pub fn fill(&self, prose: &str) -> Result<String> {
        let mut environment = Environment::new();
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        environment.set_trim_blocks(true);
        let template = environment.template_from_str(prose)?;
        let wanted: BTreeSet<String> = template.undeclared_variables(false).into_iter().collect();
        let given: BTreeSet<String> = self.values.keys().cloned().collect();
        ensure!(wanted.is_subset(&given), "unknown placeholders: {:?}", &wanted - &given);
        ensure!(given.is_subset(&wanted), "unused placeholders: {:?}", &given - &wanted);
        Ok(template.render(&self.values)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn placeholders_and_values_must_match() {
        let mut page = Page::default();
        page.set("size", json!({ "low": "0.05" }));
        assert_eq!(page.fill("It is {{ size.low }}.").unwrap(), "It is 0.05.");
        let error = |prose| page.fill(prose).unwrap_err().to_string();
        assert!(
            error("{{ size }} {% if false %}{{ power }}{% endif %}")
                .contains("unknown placeholders: {\"power\"}")
        );
        assert!(error("No numbers.").contains("unused placeholders: {\"size\"}"));
        assert!(error("{{ size.high }}").contains("undefined"));
    }

    #[test]
    fn an_excerpt_is_cut_out_and_unindented() {
        let mut page = Page::default();
        page.excerpt("code", "a\n  // excerpt: b\n  b(\n    1);\n  // end excerpt\nc", "b").unwrap();
        assert_eq!(page.fill("{{ code }}").unwrap(), "```rust\nb(\n  1);\n```");
        assert!(page.excerpt("code", "a", "b").is_err());
    }
}
