//! One set of points in a chart, and how it is drawn.
//!
//! Series differ in dash or marker as well as in colour, and the colours are Okabe and Ito's, so a
//! figure reads in greyscale and to colour-blind readers.

use anyhow::Result;

use crate::render::canvas::{Canvas, Colour, Dashes, Pixel, pixel};

pub(super) const VERMILION: Colour = Colour(213, 94, 0);
const PALETTE: [Colour; 7] = [
    Colour(0, 114, 178),
    VERMILION,
    Colour(0, 158, 115),
    Colour(204, 121, 167),
    Colour(230, 159, 0),
    Colour(86, 180, 233),
    Colour(0, 0, 0),
];
const DASHES: [Option<Dashes>; 4] = [
    None,
    Some(Dashes { drawn: 12.0, skipped: 9.0 }),
    Some(Dashes { drawn: 2.0, skipped: 7.0 }),
    Some(Dashes { drawn: 24.0, skipped: 9.0 }),
];
const GUIDE: Colour = Colour(110, 110, 110);
const BAR: Colour = Colour(176, 212, 234);

/// From well below 0 to well above. The darker ends stand out in greyscale too.
const DIVERGING: [Colour; 6] = [
    Colour(5, 48, 97),
    Colour(67, 147, 195),
    Colour(222, 233, 240),
    Colour(248, 232, 220),
    Colour(230, 110, 60),
    Colour(103, 0, 31),
];

/// (x, y), in the units of the data.
pub type Point = (f64, f64);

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
        let mut corners = Vec::new();
        let mut before = 0.0;
        for &(x, level) in steps {
            corners.extend([(x, before), (x, level)]);
            before = level;
        }
        Self::new(name, Mark::Line, style, corners)
    }

    /// The values that the horizontal axis must span.
    pub(super) fn x_extent(&self) -> impl Iterator<Item = f64> {
        let reach = if let Mark::Bars(width) = self.mark { width / 2.0 } else { 0.0 };
        self.points.iter().flat_map(move |(x, _)| [x - reach, x + reach])
    }

    /// The values that the vertical axis must span.
    pub(super) fn y_extent(&self) -> impl Iterator<Item = f64> {
        let heights = self.points.iter().map(|&(_, y)| y);
        let error_bars = heights.clone().zip(&self.errors).flat_map(|(y, error)| [y - error, y + error]);
        heights.chain(error_bars)
    }

    fn colour(&self) -> Colour {
        PALETTE[self.style % PALETTE.len()]
    }

    /// `place` says where an x and a y fall on the canvas.
    pub(super) fn draw(&self, canvas: &Canvas, place: &impl Fn(f64, f64) -> Pixel) -> Result<()> {
        let colour = self.colour();
        let dashes = DASHES[self.style % DASHES.len()];
        for (&(x, y), error) in self.points.iter().zip(&self.errors) {
            canvas.segment(place(x, y - error), place(x, y + error), 2.0, colour)?;
        }
        let mut placed: Vec<Pixel> = self.points.iter().map(|&(x, y)| place(x, y)).collect();
        if self.mark != Mark::Band {
            // A million points need not be drawn where they fall on the same pixel.
            placed.dedup_by(|a, b| (a.x - b.x).abs() < 0.3 && (a.y - b.y).abs() < 0.3);
        }
        let markers = |radius| placed.iter().try_for_each(|&at| self.marker(canvas, at, radius));
        match self.mark {
            Mark::Reference => canvas.line(&placed, 2.0, GUIDE, dashes),
            Mark::Line => canvas.line(&placed, 3.5, colour, dashes),
            Mark::Band => placed.iter().zip(placed.iter().skip(1)).try_for_each(|(from, to)| {
                // Wide enough to be seen when its ends coincide.
                let left = from.x.min(to.x) - 1.0;
                let right = from.x.max(to.x) + 1.0;
                canvas.rectangle(pixel(left, from.y - 13.0), pixel(right, to.y + 13.0), colour)
            }),
            Mark::Points => markers(4.5),
            Mark::LargePoints => markers(8.0),
            Mark::LineAndPoints => {
                canvas.line(&placed, 2.5, colour, dashes)?;
                markers(6.5)
            }
            Mark::Tiles => self.points.iter().try_for_each(|&(x, y)| {
                canvas.rectangle(place(x - 0.46, y + 0.44), place(x + 0.46, y - 0.44), DIVERGING[self.style])
            }),
            Mark::Bars(width) => self.points.iter().try_for_each(|&(x, y)| {
                let top_left = place(x - width / 2.0, y);
                let bottom_right = place(x + width / 2.0, 0.0);
                canvas.rectangle(top_left.moved(0.7, 0.0), bottom_right.moved(-0.7, 0.0), BAR)
            }),
        }
    }

    fn marker(&self, canvas: &Canvas, centre: Pixel, radius: f64) -> Result<()> {
        let outline: &[(f64, f64)] = match self.style % 5 {
            0 => return canvas.disc(centre, radius, self.colour()),
            1 => &[(0.0, -1.3), (1.2, 0.9), (-1.2, 0.9)],
            2 => &[(-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85)],
            3 => &[(0.0, -1.3), (1.1, 0.0), (0.0, 1.3), (-1.1, 0.0)],
            _ => &[(0.0, 1.3), (1.2, -0.9), (-1.2, -0.9)],
        };
        let corners: Vec<Pixel> =
            outline.iter().map(|(dx, dy)| centre.moved(dx * radius, dy * radius)).collect();
        canvas.polygon(&corners, self.colour())
    }

    /// The series' key in the legend.
    pub(super) fn draw_key(&self, canvas: &Canvas, centre: Pixel) -> Result<()> {
        let swatch = match self.mark {
            Mark::Bars(_) => Some(BAR),
            Mark::Tiles => Some(DIVERGING[self.style]),
            Mark::Band => Some(self.colour()),
            _ => None,
        };
        if let Some(colour) = swatch {
            return canvas.rectangle(centre.moved(-20.0, -10.0), centre.moved(20.0, 10.0), colour);
        }
        if !matches!(self.mark, Mark::Points | Mark::LargePoints) {
            let mark = if self.mark == Mark::Reference { Mark::Reference } else { Mark::Line };
            let stroke = Self::new("", mark, self.style, [(-27.0, 0.0), (27.0, 0.0)]);
            stroke.draw(canvas, &|right, down| centre.moved(right, down))?;
        }
        if matches!(self.mark, Mark::Points | Mark::LargePoints | Mark::LineAndPoints) {
            self.marker(canvas, centre, 7.5)?;
        }
        Ok(())
    }
}
