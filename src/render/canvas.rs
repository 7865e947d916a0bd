//! Smooth drawing on plotters' bitmap, which has no anti-aliasing: draw large, then average down.

use std::sync::Once;

use anyhow::{Result, anyhow};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const OVERSAMPLING: usize = 3;
const FONT: &str = "sans-serif";

/// Red, green and blue.
pub use plotters::style::RGBColor as Colour;

/// A place in the finished image, in pixels from its top left corner.
#[derive(Clone, Copy)]
pub struct Pixel {
    pub x: f64,
    pub y: f64,
}

pub fn pixel(x: f64, y: f64) -> Pixel {
    Pixel { x, y }
}

impl Pixel {
    pub fn moved(self, right: f64, down: f64) -> Self {
        pixel(self.x + right, self.y + down)
    }

    fn distance_to(self, other: Self) -> f64 {
        libm::hypot(other.x - self.x, other.y - self.y)
    }
}

/// The lengths in pixels that a broken line draws and skips in turn.
#[derive(Clone, Copy)]
pub struct Dashes {
    pub drawn: f64,
    pub skipped: f64,
}

/// Rows of RGB pixels.
pub struct Image {
    pub width: usize,
    pub pixels: Vec<u8>,
}

/// A drawing surface, addressed in the pixels of the finished image.
pub struct Canvas<'a> {
    area: DrawingArea<BitMapBackend<'a>, Shift>,
}

#[derive(Clone, Copy)]
pub enum Anchor {
    Left,
    Centre,
    Right,
    /// Centred, and reading upwards.
    Upright,
}

/// Runs `draw` on a white canvas.
pub fn paint(width: usize, height: usize, draw: impl FnOnce(&Canvas) -> Result<()>) -> Result<Image> {
    let large_width = width * OVERSAMPLING;
    let large_height = height * OVERSAMPLING;
    let mut large = vec![u8::MAX; large_width * large_height * 3];
    let backend = BitMapBackend::with_buffer(&mut large, (large_width as u32, large_height as u32));
    draw(&Canvas { area: backend.into_drawing_area() })?;

    let mut pixels = Vec::with_capacity(width * height * 3);
    for band in large.chunks(large_width * 3 * OVERSAMPLING) {
        let mut sums = vec![0_u16; large_width * 3];
        for row in band.chunks(large_width * 3) {
            sums.iter_mut().zip(row).for_each(|(sum, &byte)| *sum += u16::from(byte));
        }
        for cell in sums.chunks(3 * OVERSAMPLING) {
            let average = |channel| {
                cell[channel..].iter().step_by(3).sum::<u16>() / (OVERSAMPLING * OVERSAMPLING) as u16
            };
            pixels.extend([0, 1, 2].map(|channel| average(channel) as u8));
        }
    }
    Ok(Image { width, pixels })
}

fn font(size: f64) -> FontDesc<'static> {
    static REGISTERED: Once = Once::new();
    // A failure here surfaces as an error from the first text that is measured or drawn.
    REGISTERED
        .call_once(|| drop(plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular())));
    (FONT, size * OVERSAMPLING as f64).into_font()
}

pub fn text_width(text: &str, size: f64) -> Result<f64> {
    let (width, _) = font(size).box_size(text).map_err(|error| anyhow!("cannot measure text: {error:?}"))?;
    Ok(f64::from(width) / OVERSAMPLING as f64)
}

fn enlarged(length: f64) -> i32 {
    (length * OVERSAMPLING as f64).round() as i32
}

fn large(at: Pixel) -> (i32, i32) {
    (enlarged(at.x), enlarged(at.y))
}

fn drawn<E: std::fmt::Display>(result: Result<(), E>) -> Result<()> {
    result.map_err(|error| anyhow!("cannot draw: {error}"))
}

impl Canvas<'_> {
    pub fn rectangle(&self, corner: Pixel, opposite: Pixel, colour: Colour) -> Result<()> {
        drawn(self.area.draw(&Rectangle::new([large(corner), large(opposite)], colour.filled())))
    }

    pub fn polygon(&self, corners: &[Pixel], colour: Colour) -> Result<()> {
        let corners: Vec<_> = corners.iter().copied().map(large).collect();
        drawn(self.area.draw(&Polygon::new(corners, colour.filled())))
    }

    pub fn disc(&self, centre: Pixel, radius: f64, colour: Colour) -> Result<()> {
        drawn(self.area.draw(&Circle::new(large(centre), enlarged(radius), colour.filled())))
    }

    /// A straight stroke. plotters' own thick lines are ragged, so it is drawn as a filled shape.
    pub fn segment(&self, from: Pixel, to: Pixel, width: f64, colour: Colour) -> Result<()> {
        let half = width / 2.0;
        if from.x == to.x || from.y == to.y {
            let top_left = pixel(from.x.min(to.x), from.y.min(to.y));
            let bottom_right = pixel(from.x.max(to.x), from.y.max(to.y));
            return self.rectangle(top_left.moved(-half, -half), bottom_right.moved(half, half), colour);
        }
        // Half the width, at right angles to the stroke.
        let length = from.distance_to(to);
        let dx = (to.y - from.y) / length * half;
        let dy = (from.x - to.x) / length * half;
        let corners = [from.moved(dx, dy), to.moved(dx, dy), to.moved(-dx, -dy), from.moved(-dx, -dy)];
        self.polygon(&corners, colour)?;
        self.disc(to, half, colour)
    }

    /// A line through `points`.
    pub fn line(&self, points: &[Pixel], width: f64, colour: Colour, dashes: Option<Dashes>) -> Result<()> {
        // How far into its pattern a broken line is at the start of a segment.
        let mut phase = 0.0;
        for (&from, &to) in points.iter().zip(points.iter().skip(1)) {
            let Some(dashes) = dashes else {
                self.segment(from, to, width, colour)?;
                continue;
            };
            let period = dashes.drawn + dashes.skipped;
            let length = from.distance_to(to);
            let along = |at: f64| from.moved((to.x - from.x) * at / length, (to.y - from.y) * at / length);
            let mut start = -phase;
            while start < length {
                let end = start + dashes.drawn;
                if length > 0.0 && end > 0.0 {
                    self.segment(along(start.max(0.0)), along(end.min(length)), width, colour)?;
                }
                start += period;
            }
            phase = (phase + length) % period;
        }
        Ok(())
    }

    pub fn text(&self, text: &str, at: Pixel, size: f64, anchor: Anchor, colour: Colour) -> Result<()> {
        let horizontal = match anchor {
            Anchor::Left => HPos::Left,
            Anchor::Centre | Anchor::Upright => HPos::Center,
            Anchor::Right => HPos::Right,
        };
        let is_upright = matches!(anchor, Anchor::Upright);
        let turn = if is_upright { FontTransform::Rotate270 } else { FontTransform::None };
        let style = font(size).transform(turn).color(&colour);
        // plotters centres the line box, which leaves the letters themselves a little high.
        let drop = 0.12 * size;
        let at = if is_upright { at.moved(drop, 0.0) } else { at.moved(0.0, drop) };
        drawn(self.area.draw_text(text, &style.pos(Pos::new(horizontal, VPos::Center)), large(at)))
    }
}
