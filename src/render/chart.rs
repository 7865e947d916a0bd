//! Figures as grids of panels, rendered to PNG.

use anyhow::Result;
use rayon::prelude::*;

use crate::render::axis::Axis;
use crate::render::canvas::{Anchor, Canvas, Colour, Image, paint, pixel, text_width};
use crate::render::series::VERMILION;
pub use crate::render::series::{Mark, Series};

const INK: Colour = Colour(20, 20, 20);
const GRID: Colour = Colour(232, 232, 232);

const TICK_TEXT: f64 = 25.0;
const LABEL_TEXT: f64 = 28.0;
const STRIP_HEIGHT: usize = 52;

#[derive(Clone, Debug)]
pub struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

impl Panel {
    pub fn new(title: impl Into<String>, x: &str, y: &str, series: Vec<Series>) -> Self {
        let axis = |label: &str| Axis { label: label.into(), ..Axis::default() };
        Self { title: title.into(), x: axis(x), y: axis(y), series }
    }

    fn draw(&self, canvas: &Canvas, width: f64, height: f64) -> Result<()> {
        let x_scale = self.x.fit(self.series.iter().flat_map(Series::x_extent));
        let y_scale = self.y.fit(self.series.iter().flat_map(Series::y_extent));

        let mut widest_tick: f64 = 40.0;
        for tick in &y_scale.ticks {
            widest_tick = widest_tick.max(text_width(&tick.label, TICK_TEXT)?);
        }
        let left = 62.0 + widest_tick;
        let right = width - 24.0;
        let top = 56.0;
        let bottom = height - 92.0;
        let place_x = |x: f64| left + x_scale.position(x) * (right - left);
        let place_y = |y: f64| bottom - y_scale.position(y) * (bottom - top);

        for tick in &x_scale.ticks {
            let foot = pixel(place_x(tick.value), bottom);
            canvas.segment(pixel(foot.x, top), foot, 1.0, GRID)?;
            canvas.segment(foot, foot.moved(0.0, 6.0), 1.5, INK)?;
            canvas.text(&tick.label, foot.moved(0.0, 23.0), TICK_TEXT, Anchor::Centre, INK)?;
        }
        for tick in &y_scale.ticks {
            let foot = pixel(left, place_y(tick.value));
            canvas.segment(foot, pixel(right, foot.y), 1.0, GRID)?;
            canvas.segment(foot.moved(-6.0, 0.0), foot, 1.5, INK)?;
            canvas.text(&tick.label, foot.moved(-12.0, 0.0), TICK_TEXT, Anchor::Right, INK)?;
        }
        for series in &self.series {
            series.draw(canvas, &|x, y| pixel(place_x(x), place_y(y)))?;
        }
        canvas.line(&[pixel(left, top), pixel(left, bottom), pixel(right, bottom)], 1.5, INK, None)?;

        let room = right - left + 40.0;
        let write_across = |text: &str, y: f64| {
            let size = LABEL_TEXT * (room / text_width(text, LABEL_TEXT)?).min(1.0);
            canvas.text(text, pixel(left.midpoint(right), y), size, Anchor::Centre, INK)
        };
        write_across(&self.title, 28.0)?;
        write_across(&self.x.label, bottom + 62.0)?;
        canvas.text(&self.y.label, pixel(24.0, top.midpoint(bottom)), LABEL_TEXT, Anchor::Upright, INK)
    }
}

/// Whether a file's first 64 bytes are those of a figure of ours. Those of format 1 have no label,
/// and are known by their width and by having no chunk at all before the pixels.
pub fn is_own_png(start: &[u8]) -> bool {
    let has = |at: usize, bytes: &[u8]| start.get(at..).is_some_and(|rest| rest.starts_with(bytes));
    let is_format_1 = [1400_u32, 1800].iter().any(|width| has(16, &width.to_be_bytes()))
        && has(24, &[8, 2])
        && has(37, b"IDAT");
    has(0, b"\x89PNG") && (has(37, b"tEXtSoftware\0rsstilt") || is_format_1)
}

/// A panel's size in pixels.
struct Size {
    width: usize,
    height: usize,
}

/// A series in the legend, with the pixels that its key and name take up.
struct LegendEntry<'a> {
    series: &'a Series,
    width: f64,
}

pub struct Figure {
    pub panels: Vec<Panel>,
    pub columns: usize,
    /// Warnings printed across the top, such as that the data are synthetic.
    pub banners: Vec<String>,
    /// Each panel's height in pixels, where the usual one will not do.
    pub height: Option<usize>,
}

impl Figure {
    pub fn new(columns: usize, panels: Vec<Panel>) -> Self {
        Self { columns: columns.min(panels.len()).max(1), panels, banners: Vec::new(), height: None }
    }

    pub fn to_png(&self) -> Result<Vec<u8>> {
        let usual = match self.columns {
            1 => Size { width: 1400, height: 860 },
            2 => Size { width: 900, height: 680 },
            _ => Size { width: 600, height: 560 },
        };
        let width = usual.width;
        let height = self.height.unwrap_or(usual.height);
        let full_width = width * self.columns;
        let mut pixels = Vec::new();
        for banner in &self.banners {
            let at = pixel(full_width as f64 / 2.0, 28.0);
            let draw = |canvas: &Canvas| canvas.text(banner, at, LABEL_TEXT, Anchor::Centre, VERMILION);
            pixels.extend(paint(full_width, STRIP_HEIGHT, draw)?.pixels);
        }
        for row in self.panels.chunks(self.columns) {
            let draw = |column: usize| {
                paint(width, height, |canvas| {
                    row.get(column).map_or(Ok(()), |p| p.draw(canvas, width as f64, height as f64))
                })
            };
            let images: Vec<Image> = (0..self.columns).into_par_iter().map(draw).collect::<Result<_>>()?;
            for line in 0..height {
                for image in &images {
                    let line_bytes = image.width * 3;
                    pixels.extend(&image.pixels[line * line_bytes..][..line_bytes]);
                }
            }
        }
        pixels.extend(self.legend(full_width)?);

        let mut bytes = Vec::new();
        let full_height = pixels.len() / (3 * full_width);
        let mut encoder = png::Encoder::new(&mut bytes, full_width as u32, full_height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.add_text_chunk("Software".into(), "rsstilt".into())?;
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&pixels)?;
        writer.finish()?;
        Ok(bytes)
    }

    /// The pixels of the legend: each name once, in centred lines.
    fn legend(&self, width: usize) -> Result<Vec<u8>> {
        let mut lines: Vec<Vec<LegendEntry>> = Vec::new();
        let length = |line: &[LegendEntry]| line.iter().map(|entry| entry.width).sum::<f64>();
        for series in self.panels.iter().flat_map(|panel| &panel.series) {
            if series.name.is_empty() || lines.iter().flatten().any(|entry| entry.series.name == series.name)
            {
                continue;
            }
            let entry = LegendEntry { series, width: text_width(&series.name, LABEL_TEXT)? + 110.0 };
            match lines.last_mut().filter(|line| length(line) + entry.width <= width as f64) {
                Some(line) => line.push(entry),
                None => lines.push(vec![entry]),
            }
        }
        let mut pixels = Vec::new();
        for line in &lines {
            let strip = paint(width, STRIP_HEIGHT, |canvas| {
                let mut left = (width as f64 - length(line)) / 2.0;
                for entry in line {
                    entry.series.draw_key(canvas, pixel(left + 45.0, 22.0))?;
                    canvas.text(
                        &entry.series.name,
                        pixel(left + 84.0, 22.0),
                        LABEL_TEXT,
                        Anchor::Left,
                        INK,
                    )?;
                    left += entry.width;
                }
                Ok(())
            });
            pixels.extend(strip?.pixels);
        }
        Ok(pixels)
    }
}
