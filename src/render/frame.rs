//! Results as polars data frames: typed rows in and out, filters, joins, groups and pivots.

use std::io::Cursor;

use anyhow::{Context, Result, bail};
use polars::prelude::{
    AnyValue, BooleanChunked, ChunkCompareEq, Column, CsvReadOptions, CsvWriter, DataFrame, DataFrameJoinOps,
    DataType, Field, JoinArgs, JoinType, JoinValidation, MaintainOrderJoin, PolarsResult, Schema, SerReader,
    SerWriter,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::foundation::digits::exact;
use crate::numeric::math::{mean, square};

/// Saved numbers keep six decimals: far finer than any Monte Carlo error, and short in a diff.
const ROUNDING: f64 = 1e6;

/// A data frame, or the first error in a chain of steps, which surfaces when it is read.
#[derive(Clone)]
pub struct Frame(PolarsResult<DataFrame>);

/// What [`Frame::pivot`] makes.
pub struct Pivot {
    /// The index columns, then the spread ones.
    pub wide: Frame,
    pub spread: Vec<SpreadColumn>,
}

/// A column that holds the values for one combination of labels.
pub struct SpreadColumn {
    /// Its name in the wide frame.
    pub name: String,
    pub labels: Vec<String>,
}

/// The narrowest type of each column. polars would find the same, by regular expressions that take
/// longer than the rest of the audit.
fn schema(bytes: &[u8]) -> Result<Schema> {
    let mut reader = csv::Reader::from_reader(bytes);
    let records = reader.records().collect::<Result<Vec<_>, _>>()?;
    let field = |(column, name): (usize, &str)| {
        let cells = || records.iter().map(|record| &record[column]).filter(|cell| !cell.is_empty());
        let kind = match cells().next() {
            Some(_) if cells().all(|cell| cell.parse::<bool>().is_ok()) => DataType::Boolean,
            Some(_) if cells().all(|cell| cell.parse::<i64>().is_ok()) => DataType::Int64,
            Some(_) if cells().all(|cell| cell.parse::<f64>().is_ok()) => DataType::Float64,
            _ => DataType::String,
        };
        Field::new(name.into(), kind)
    };
    Ok(reader.headers()?.iter().enumerate().map(field).collect())
}

impl Frame {
    /// One column for each field of the rows.
    pub fn of(rows: &[impl Serialize]) -> Result<Self> {
        let rows = rows.iter().map(serde_json::to_value).collect::<Result<Vec<Value>, _>>()?;
        let Some(Value::Object(fields)) = rows.first() else {
            bail!("a results frame needs at least one record")
        };
        let column = |name: &String| {
            let cells = || rows.iter().map(|row| &row[name]);
            match cells().find(|cell| !cell.is_null()) {
                Some(Value::Bool(_)) => {
                    Column::new(name.into(), cells().map(Value::as_bool).collect::<Vec<_>>())
                }
                Some(Value::String(_)) => {
                    Column::new(name.into(), cells().map(Value::as_str).collect::<Vec<_>>())
                }
                Some(cell) if !cell.is_f64() => {
                    Column::new(name.into(), cells().map(Value::as_i64).collect::<Vec<_>>())
                }
                _ => Column::new(name.into(), cells().map(Value::as_f64).collect::<Vec<_>>()),
            }
        };
        Ok(Self(Ok(DataFrame::new(rows.len(), fields.keys().map(column).collect())?)))
    }

    /// Each column gets the type that all of its cells fit.
    pub fn from_csv(bytes: &[u8]) -> Result<Self> {
        let options = CsvReadOptions::default().with_schema(Some(schema(bytes)?.into()));
        Ok(Self(Ok(options.into_reader_with_file_handle(Cursor::new(bytes)).finish()?)))
    }

    pub fn to_csv(&self) -> Result<Vec<u8>> {
        let round = |column: &Column| match column.f64() {
            Ok(numbers) => {
                let rounded =
                    numbers.iter().map(|number| Some((number? * ROUNDING).round() / ROUNDING + 0.0));
                Column::new(column.name().clone(), rounded.collect::<Vec<_>>())
            }
            Err(_) => column.clone(),
        };
        let columns = self.data()?.columns().iter().map(round).collect();
        let mut frame = DataFrame::new(self.height()?, columns)?;
        let mut bytes = Vec::new();
        CsvWriter::new(&mut bytes).with_float_scientific(Some(false)).finish(&mut frame)?;
        Ok(bytes)
    }

    fn then(&self, step: impl FnOnce(&DataFrame) -> PolarsResult<DataFrame>) -> Self {
        Self(self.0.as_ref().map_err(Clone::clone).and_then(step))
    }

    fn data(&self) -> Result<&DataFrame> {
        Ok(self.0.as_ref().map_err(Clone::clone)?)
    }

    /// The rows whose text in `column` is `wanted`.
    pub fn is(&self, column: &str, wanted: impl ToString) -> Self {
        self.then(|frame| frame.filter(&frame.column(column)?.str()?.equal(wanted.to_string().as_str())))
    }

    /// The rows whose text in `column` is one of `wanted`.
    pub fn among(&self, column: &str, wanted: impl IntoIterator<Item = impl ToString>) -> Self {
        let wanted: Vec<String> = wanted.into_iter().map(|text| text.to_string()).collect();
        let is_wanted = |cell: Option<&str>| wanted.iter().any(|text| Some(text.as_str()) == cell);
        self.then(|frame| {
            frame.filter(&frame.column(column)?.str()?.iter().map(is_wanted).collect::<BooleanChunked>())
        })
    }

    /// The rows whose number in `column` passes `test`. True counts as 1 and false as 0.
    pub fn when(&self, column: &str, test: impl Fn(f64) -> bool) -> Self {
        self.then(|frame| {
            let numbers = frame.column(column)?.cast(&DataType::Float64)?;
            frame.filter(
                &numbers.f64()?.iter().map(|cell| cell.is_some_and(&test)).collect::<BooleanChunked>(),
            )
        })
    }

    /// These columns, in this order.
    pub fn select(&self, columns: &[&str]) -> Self {
        self.then(|frame| frame.select(columns.iter().copied()))
    }

    /// The same frame, with `column` called `new_name`.
    fn rename(&self, column: &str, new_name: &str) -> Self {
        self.then(|frame| {
            let mut renamed = frame.clone();
            renamed.rename(column, new_name.into())?;
            Ok(renamed)
        })
    }

    /// These rows, then those of `other`.
    pub fn stack(&self, other: &Self) -> Self {
        self.then(|frame| frame.vstack(&other.0.clone()?))
    }

    /// Each row with the columns of its one match in `other`, or nulls if it has none.
    pub fn join(&self, other: &Self, on: &[&str]) -> Self {
        let arguments = JoinArgs {
            validation: JoinValidation::ManyToOne,
            maintain_order: MaintainOrderJoin::Left,
            ..JoinArgs::new(JoinType::Left)
        };
        self.then(|frame| frame.join(&other.0.clone()?, on, on, arguments, None))
    }

    /// The rows of each combination of the columns `by`, in order of first appearance.
    pub fn groups(&self, by: &[&str]) -> Result<Vec<Self>> {
        if self.height()? == 0 {
            return Ok(Vec::new());
        }
        let groups = self.data()?.partition_by_stable(by.iter().copied(), true)?;
        Ok(groups.into_iter().map(|group| Self(Ok(group))).collect())
    }

    /// The same rows, with those that share a value of `column` brought together.
    pub fn gathered(&self, column: &str) -> Result<Self> {
        let groups = self.groups(&[column])?;
        Ok(groups.into_iter().reduce(|all, group| all.stack(&group)).unwrap_or(self.clone()))
    }

    /// A row for each combination of `index`, and a column of `values` for each combination of `on`.
    pub fn pivot(&self, index: &[&str], on: &[&str], values: &str) -> Result<Pivot> {
        let mut wide = self
            .select(index)
            .then(|frame| DataFrame::new_infer_height(frame.group_by_stable(index.iter().copied())?.keys()));
        let index_and_values = [index, &[values]].concat();
        let mut spread = Vec::new();
        for (position, group) in self.groups(on)?.iter().enumerate() {
            let name = position.to_string();
            let labels = on.iter().map(|column| group.first(column)).collect::<Result<_>>()?;
            wide = wide.join(&group.select(&index_and_values).rename(values, &name), index);
            spread.push(SpreadColumn { name, labels });
        }
        Ok(Pivot { wide, spread })
    }

    pub fn height(&self) -> Result<usize> {
        Ok(self.data()?.height())
    }

    pub fn column_names(&self) -> Result<Vec<String>> {
        Ok(self.data()?.get_column_names().iter().map(|name| name.to_string()).collect())
    }

    /// The column's numbers, without its nulls.
    pub fn numbers(&self, column: &str) -> Result<Vec<f64>> {
        Ok(self.data()?.column(column)?.cast(&DataType::Float64)?.f64()?.iter().flatten().collect())
    }

    /// The column's mean; `None` if it has no numbers.
    pub fn mean(&self, column: &str) -> Result<Option<f64>> {
        let numbers = self.numbers(column)?;
        Ok((!numbers.is_empty()).then(|| mean(&numbers)))
    }

    /// The column's least number; infinity if it has none.
    pub fn least(&self, column: &str) -> Result<f64> {
        Ok(self.numbers(column)?.into_iter().fold(f64::INFINITY, f64::min))
    }

    /// The column's greatest number; minus infinity if it has none.
    pub fn greatest(&self, column: &str) -> Result<f64> {
        Ok(self.numbers(column)?.into_iter().fold(f64::NEG_INFINITY, f64::max))
    }

    /// The column's root mean square; `None` if it has no numbers.
    pub fn root_mean_square(&self, column: &str) -> Result<Option<f64>> {
        let squares: Vec<f64> = self.numbers(column)?.into_iter().map(square).collect();
        Ok((!squares.is_empty()).then(|| mean(&squares).sqrt()))
    }

    fn cells(&self, column: &str) -> Result<Vec<Value>> {
        let series = self.data()?.column(column)?.as_materialized_series().rechunk();
        let cell = |cell: AnyValue| match cell {
            AnyValue::Boolean(truth) => truth.into(),
            AnyValue::Int64(count) => count.into(),
            AnyValue::Float64(number) => number.into(),
            other => other.get_str().into(),
        };
        Ok(series.iter().map(cell).collect())
    }

    /// The column as text, with its nulls blank.
    pub fn texts(&self, column: &str) -> Result<Vec<String>> {
        let text = |cell: Value| match cell {
            Value::String(text) => text,
            Value::Null => String::new(),
            other => other.as_f64().map_or(other.to_string(), exact),
        };
        Ok(self.cells(column)?.into_iter().map(text).collect())
    }

    /// The first of [`Self::texts`].
    pub fn first(&self, column: &str) -> Result<String> {
        self.then(|frame| Ok(frame.head(Some(1))))
            .texts(column)?
            .pop()
            .with_context(|| format!("no row has a {column}"))
    }

    pub fn rows<T: DeserializeOwned>(&self) -> Result<Vec<T>> {
        let mut records = vec![serde_json::Map::new(); self.height()?];
        for name in self.column_names()? {
            for (record, cell) in records.iter_mut().zip(self.cells(&name)?) {
                record.insert(name.clone(), cell);
            }
        }
        let parse = |(record, line)| {
            serde_json::from_value(Value::Object(record)).with_context(|| format!("line {line}"))
        };
        records.into_iter().zip(2..).map(parse).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pivot_keeps_the_order_and_refuses_two_values_for_a_cell() {
        let long = Frame::from_csv(b"design,method,rate\nD2,wt,0.5\nD2,pt,1\nD1,pt,0.25\n").unwrap();
        let Pivot { wide, spread } = long.pivot(&["design"], &["method"], "rate").unwrap();
        assert_eq!(wide.to_csv().unwrap(), b"design,0,1\nD2,0.5,1\nD1,,0.25\n");
        let labels: Vec<Vec<String>> = spread.into_iter().map(|column| column.labels).collect();
        assert_eq!(labels, [["wt"], ["pt"]]);
        assert!(long.stack(&long).pivot(&["design"], &["method"], "rate").unwrap().wide.height().is_err());
    }
}
