//! Figures as grids of panels, rendered to PNG.
//!
//! Series differ in dash or marker as well as in colour, and the colours are Okabe and Ito's, so a
//! figure reads in greyscale and to colour-blind readers.

use anyhow::Result;
use rayon::prelude::*;

use crate::render::axis::Axis;
use crate::render::canvas::{Anchor, Canvas, Colour, Image, Point, paint, text_width};

const PALETTE: [Colour; 7] =
    [(0, 114, 178), (213, 94, 0), (0, 158, 115), (204, 121, 167), (230, 159, 0), (86, 180, 233), (0, 0, 0)];
const DASHES: [Option<(f64, f64)>; 4] = [None, Some((12.0, 9.0)), Some((2.0, 7.0)), Some((24.0, 9.0))];
const INK: Colour = (20, 20, 20);
const GUIDE: Colour = (110, 110, 110);
const GRID: Colour = (232, 232, 232);
const BAR: Colour = (176, 212, 234);

/// From well below 0 to well above. The darker ends stand out in greyscale too.
const DIVERGING: [Colour; 6] =
    [(5, 48, 97), (67, 147, 195), (222, 233, 240), (248, 232, 220), (230, 110, 60), (103, 0, 31)];

const TICK_TEXT: f64 = 25.0;
const LABEL_TEXT: f64 = 28.0;
const STRIP_HEIGHT: usize = 52;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Line,
    Points,
    LargePoints,
    LineAndPoints,
    /// Histogram bars of this width, centred on the points.
    Bars(f64),
    /// A broad level stroke between two points.
    Band,
    /// A thin grey line to compare against.
    Reference,
    /// Unit squares centred on the points, in the style's colour of a diverging scale.
    Tiles,
}

#[derive(Clone, Debug)]
pub struct Series {
    /// Its name in the legend; empty for none.
    pub name: String,
    pub mark: Mark,
    /// Picks the colour, the dashes and the marker.
    pub style: usize,
    pub points: Vec<Point>,
    /// Half the length of each point's error bar, if it has them.
    pub errors: Vec<f64>,
}

impl Series {
    pub fn new(name: &str, mark: Mark, style: usize, points: impl IntoIterator<Item = Point>) -> Self {
        Self { name: name.into(), mark, style, points: points.into_iter().collect(), errors: Vec::new() }
    }

    /// A distribution function as a staircase from 0, given its level at each jump.
    pub fn staircase(name: &str, style: usize, steps: &[Point]) -> Self {
        let before = std::iter::once(0.0).chain(steps.iter().map(|step| step.1));
        Self::new(
            name,
            Mark::Line,
            style,
            steps.iter().zip(before).flat_map(|(&(x, y), below)| [(x, below), (x, y)]),
        )
    }

    fn draw(&self, canvas: &Canvas, place: &impl Fn(Point) -> Point) -> Result<()> {
        let colour = PALETTE[self.style % PALETTE.len()];
        let dashes = DASHES[self.style % DASHES.len()];
        let mut placed: Vec<Point> = self.points.iter().copied().map(place).collect();
        for (&(x, y), error) in self.points.iter().zip(&self.errors) {
            canvas.segment(place((x, y - error)), place((x, y + error)), 2.0, colour)?;
        }
        // A million points need not be drawn where they fall on the same pixel.
        placed.dedup_by(|a, b| (a.0 - b.0).abs() < 0.3 && (a.1 - b.1).abs() < 0.3);
        match self.mark {
            Mark::Reference => canvas.line(&placed, 2.0, GUIDE, dashes),
            Mark::Line => canvas.line(&placed, 3.5, colour, dashes),
            Mark::Band => self.points.windows(2).try_for_each(|ends| {
                let (from, to) = (place(ends[0]), place(ends[1]));
                // Wide enough to be seen when its ends coincide.
                canvas.rectangle(
                    (from.0.min(to.0) - 1.0, from.1 - 13.0),
                    (from.0.max(to.0) + 1.0, to.1 + 13.0),
                    colour,
                )
            }),
            Mark::Points => placed.iter().try_for_each(|&at| self.marker(canvas, at, 4.5)),
            Mark::LargePoints => placed.iter().try_for_each(|&at| self.marker(canvas, at, 8.0)),
            Mark::LineAndPoints => {
                canvas.line(&placed, 2.5, colour, dashes)?;
                placed.iter().try_for_each(|&at| self.marker(canvas, at, 6.5))
            }
            Mark::Tiles => self.points.iter().try_for_each(|&(x, y)| {
                canvas.rectangle(
                    place((x - 0.46, y + 0.44)),
                    place((x + 0.46, y - 0.44)),
                    DIVERGING[self.style],
                )
            }),
            Mark::Bars(width) => self.points.iter().try_for_each(|&(x, y)| {
                let (corner, opposite) = (place((x - width / 2.0, y)), place((x + width / 2.0, 0.0)));
                canvas.rectangle((corner.0 + 0.7, corner.1), (opposite.0 - 0.7, opposite.1), BAR)
            }),
        }
    }

    fn marker(&self, canvas: &Canvas, (x, y): Point, radius: f64) -> Result<()> {
        let colour = PALETTE[self.style % PALETTE.len()];
        let corners: &[Point] = match self.style % 5 {
            0 => return canvas.disc((x, y), radius, colour),
            1 => &[(0.0, -1.3), (1.2, 0.9), (-1.2, 0.9)],
            2 => &[(-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85)],
            3 => &[(0.0, -1.3), (1.1, 0.0), (0.0, 1.3), (-1.1, 0.0)],
            _ => &[(0.0, 1.3), (1.2, -0.9), (-1.2, -0.9)],
        };
        canvas.polygon(
            &corners.iter().map(|(dx, dy)| (x + dx * radius, y + dy * radius)).collect::<Vec<_>>(),
            colour,
        )
    }

    /// The series' key in the legend, centred at a point.
    fn draw_key(&self, canvas: &Canvas, (x, y): Point) -> Result<()> {
        let swatch = match self.mark {
            Mark::Bars(_) => Some(BAR),
            Mark::Tiles => Some(DIVERGING[self.style]),
            Mark::Band => Some(PALETTE[self.style % PALETTE.len()]),
            _ => None,
        };
        if let Some(colour) = swatch {
            return canvas.rectangle((x - 20.0, y - 10.0), (x + 20.0, y + 10.0), colour);
        }
        if !matches!(self.mark, Mark::Points | Mark::LargePoints) {
            let mark = if self.mark == Mark::Reference { Mark::Reference } else { Mark::Line };
            Self::new("", mark, self.style, [(x - 27.0, y), (x + 27.0, y)]).draw(canvas, &|point| point)?;
        }
        if matches!(self.mark, Mark::Points | Mark::LargePoints | Mark::LineAndPoints) {
            self.marker(canvas, (x, y), 7.5)?;
        }
        Ok(())
    }
}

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
        let reach = |series: &Series| if let Mark::Bars(width) = series.mark { width / 2.0 } else { 0.0 };
        let xs =
            self.series.iter().flat_map(|s| s.points.iter().flat_map(|p| [p.0 - reach(s), p.0 + reach(s)]));
        let bars = self
            .series
            .iter()
            .flat_map(|s| s.points.iter().zip(&s.errors).flat_map(|(p, e)| [p.1 - e, p.1 + e]));
        let ys = self.series.iter().flat_map(|series| series.points.iter().map(|point| point.1)).chain(bars);
        let (x, y) = (self.x.fit(xs), self.y.fit(ys));

        let widest = y
            .ticks
            .iter()
            .try_fold(40.0, |widest: f64, tick| text_width(&tick.1, TICK_TEXT).map(|w| widest.max(w)))?;
        let (left, right, top, bottom) = (62.0 + widest, width - 24.0, 56.0, height - 92.0);
        let place =
            |(a, b): Point| (left + x.position(a) * (right - left), bottom - y.position(b) * (bottom - top));
        for (tick, label) in &x.ticks {
            let at = place((*tick, 0.0)).0;
            canvas.segment((at, top), (at, bottom), 1.0, GRID)?;
            canvas.segment((at, bottom), (at, bottom + 6.0), 1.5, INK)?;
            canvas.text(label, (at, bottom + 23.0), TICK_TEXT, Anchor::Centre, INK)?;
        }
        for (tick, label) in &y.ticks {
            let at = place((0.0, *tick)).1;
            canvas.segment((left, at), (right, at), 1.0, GRID)?;
            canvas.segment((left - 6.0, at), (left, at), 1.5, INK)?;
            canvas.text(label, (left - 12.0, at), TICK_TEXT, Anchor::Right, INK)?;
        }
        self.series.iter().try_for_each(|series| series.draw(canvas, &place))?;
        canvas.line(&[(left, top), (left, bottom), (right, bottom)], 1.5, INK, None)?;

        let middle = left.midpoint(right);
        let fitted =
            |text: &str, room: f64| text_width(text, LABEL_TEXT).map(|w| LABEL_TEXT * (room / w).min(1.0));
        let room = right - left + 40.0;
        canvas.text(&self.title, (middle, 28.0), fitted(&self.title, room)?, Anchor::Centre, INK)?;
        canvas.text(
            &self.x.label,
            (middle, bottom + 62.0),
            fitted(&self.x.label, room)?,
            Anchor::Centre,
            INK,
        )?;
        canvas.text(&self.y.label, (24.0, top.midpoint(bottom)), LABEL_TEXT, Anchor::Upright, INK)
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
        let (width, height) = match self.columns {
            1 => (1400, 860),
            2 => (900, 680),
            _ => (600, 560),
        };
        let (full_width, height) = (width * self.columns, self.height.unwrap_or(height));
        let mut pixels = Vec::new();
        for banner in &self.banners {
            let at = (full_width as f64 / 2.0, 28.0);
            let draw = |canvas: &Canvas| canvas.text(banner, at, LABEL_TEXT, Anchor::Centre, PALETTE[1]);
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
                images.iter().for_each(|image| {
                    pixels.extend(&image.pixels[line * image.width * 3..][..image.width * 3])
                });
            }
        }
        pixels.extend(self.legend(full_width)?);

        let mut bytes = Vec::new();
        let mut encoder =
            png::Encoder::new(&mut bytes, full_width as u32, (pixels.len() / (3 * full_width)) as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.add_text_chunk("Software".into(), "rsstilt".into())?;
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&pixels)?;
        writer.finish()?;
        Ok(bytes)
    }

    /// The pixels of the legend: each name once, in centred lines.
    fn legend(&self, width: usize) -> Result<Vec<u8>> {
        let mut lines: Vec<Vec<(&Series, f64)>> = Vec::new();
        let length = |line: &[(&Series, f64)]| line.iter().map(|entry| entry.1).sum::<f64>();
        for series in self.panels.iter().flat_map(|panel| &panel.series) {
            if series.name.is_empty() || lines.iter().flatten().any(|entry| entry.0.name == series.name) {
                continue;
            }
            let entry = (series, text_width(&series.name, LABEL_TEXT)? + 110.0);
            match lines.last_mut().filter(|line| length(line) + entry.1 <= width as f64) {
                Some(line) => line.push(entry),
                None => lines.push(vec![entry]),
            }
        }
        let mut pixels = Vec::new();
        for line in &lines {
            let strip = paint(width, STRIP_HEIGHT, |canvas| {
                let mut left = (width as f64 - length(line)) / 2.0;
                line.iter().try_for_each(|(series, taken)| {
                    series.draw_key(canvas, (left + 45.0, 22.0))?;
                    canvas.text(&series.name, (left + 84.0, 22.0), LABEL_TEXT, Anchor::Left, INK)?;
                    left += taken;
                    Ok(())
                })
            });
            pixels.extend(strip?.pixels);
        }
        Ok(pixels)
    }
}
