//! The preview as a plain SVG.

use super::preview::{Arrow, Preview, ShownStep, Way};
use std::fmt::Write;

/// Beyond this many, the numbers would hide the parts.
const MOST_NUMBERS: usize = 1000;
/// The job's longer side, in pixels.
const JOB_SIZE: f64 = 1320.0;
/// Pixels beside and below the job.
const MARGIN: f64 = 40.0;
/// Pixels above it, with room for the caption.
const HEADROOM: f64 = 60.0;

const CUT: &str = "#16324f";
const LEAD: &str = "#a21caf";
const AIR: &str = "#d97706";
const RAISED: &str = "#c2410c";
const HELD: &str = "#5eead4";
const TIPPING: &str = "#f6c9a0";

/// Pixels from an arrow's tip to its tail, and from one entry of the legend to the next.
const ARROW_LENGTH: f64 = 7.0;
const LEGEND_PITCH: f64 = 130.0;

/// One path of the picture.
struct Overlay {
    data: String,
    fill: &'static str,
    stroke: &'static str,
    /// In pixels.
    weight: f64,
    dashed: bool,
    fill_rule: &'static str,
    /// Its entry in the legend, if it has one.
    name: Option<&'static str>,
}

impl Overlay {
    fn line(data: String, stroke: &'static str, weight: f64) -> Self {
        Self { data, fill: "none", stroke, weight, dashed: false, fill_rule: "evenodd", name: None }
    }

    fn filled(self, fill: &'static str) -> Self {
        Self { fill, ..self }
    }

    fn named(self, name: &'static str) -> Self {
        Self { name: Some(name), ..self }
    }

    fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }

    fn draw(&self, svg: &mut String, px: f64) {
        let Self { data, fill, stroke, weight, dashed, fill_rule, .. } = self;
        let dashes = if *dashed { format!(" stroke-dasharray=\"{} {}\"", 5.0 * px, 4.0 * px) } else { String::new() };
        let width = weight * px;
        let _ = writeln!(
            svg,
            "<path fill=\"{fill}\" fill-rule=\"{fill_rule}\" stroke=\"{stroke}\" stroke-width=\"{width}\"{dashes} d=\"{data}\"/>"
        );
    }
}

/// An open arrowhead, as path data.
fn chevron(arrow: &Arrow, px: f64) -> String {
    let ([x, y], [dx, dy]) = (arrow.at, arrow.heading.map(|share| share * ARROW_LENGTH * px));
    let barb = |side: f64| format!("{:.3} {:.3}", x - dx - side * dy, y - dy + side * dx);
    format!("M{}L{x} {y}L{}", barb(0.5), barb(-0.5))
}

/// A sample and the name of each named layer, in a row from `left` at the height `y`, which points down.
fn write_legend(svg: &mut String, layers: Vec<Overlay>, left: f64, y: f64, px: f64) {
    let mut x = left;
    for layer in layers {
        let Some(name) = layer.name else { continue };
        let sample = if layer.fill == "none" { layer } else { Overlay::line(String::new(), layer.fill, 10.0) };
        Overlay { data: format!("M{x} {y}h{}", 20.0 * px), ..sample }.draw(svg, px);
        let (text_x, text_y, size) = (x + 26.0 * px, y + 4.0 * px, 12.0 * px);
        let _ = writeln!(svg, "<text x=\"{text_x:.3}\" y=\"{text_y:.3}\" font-size=\"{size:.4}\">{name}</text>");
        x += LEGEND_PITCH * px;
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(['\u{fffe}', '\u{ffff}'], "")
}

impl Preview {
    /// A still picture, in the page's colours.
    pub fn to_svg(&self) -> String {
        let [left, bottom, right, top] = self.bounds;
        // One pixel, in millimetres.
        let px = (right - left).max(top - bottom) / JOB_SIZE;
        let (x, y) = (left - MARGIN * px, -top - HEADROOM * px);
        let mut layers = self.layers(px);
        layers.retain(|layer| !layer.data.is_empty());
        let legend = layers.iter().filter(|layer| layer.name.is_some()).count() as f64 * LEGEND_PITCH * px;
        let (width, height) = (legend.max(right - left) + 2.0 * MARGIN * px, top - bottom + (MARGIN + HEADROOM) * px);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{x} {y} {width} {height}\" width=\"{:.0}\" height=\"{:.0}\" font-family=\"sans-serif\">\n\
             <rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n\
             <g transform=\"scale(1 -1)\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n",
            width / px,
            height / px
        );
        for layer in &layers {
            layer.draw(&mut svg, px);
        }
        for [x, y] in self.refusal.iter().chain(&self.warnings).filter_map(|shown| shown.notice.place) {
            let _ = writeln!(
                svg,
                "<circle cx=\"{x}\" cy=\"{y}\" r=\"{}\" fill=\"none\" stroke=\"#c2410c\" stroke-width=\"{}\"/>",
                14.0 * px,
                2.5 * px
            );
        }
        svg += "</g>\n";
        self.write_labels(&mut svg, px);
        write_legend(&mut svg, layers, left, -bottom + 0.6 * MARGIN * px, px);
        svg + "</svg>\n"
    }

    /// From the bottom up.
    fn layers(&self, px: f64) -> Vec<Overlay> {
        let all = |part: &dyn Fn(&ShownStep) -> &str| self.steps.iter().map(part).collect::<String>();
        let dot = |[x, y]: [f64; 2]| format!("M{x} {y}h0");
        let air = |way: Way| {
            let to_steps = all(&|step| if step.way == way { &step.air } else { "" });
            to_steps + if self.home_way == way { &self.home } else { "" }
        };
        let arrows =
            self.steps.iter().filter_map(|step| step.arrow.as_ref()).filter(|_| self.steps.len() <= MOST_NUMBERS);
        vec![
            Overlay::line(self.sheet.clone(), "#a39c8b", 1.0).filled("#e4e1d8"),
            Overlay { fill_rule: "nonzero", ..Overlay::line(self.holes.clone(), "none", 0.0) }.filled("#ffffff"),
            Overlay::line(self.parts.concat(), "none", 0.0).filled("#a9c8e6").named("Part"),
            Overlay::line(all(&|step| &step.tipping), TIPPING, 4.0).named("Can tip"),
            Overlay::line(all(&|step| &step.held), HELD, 5.0).named("Height held"),
            Overlay::line(self.left_out.clone(), "#8b96a1", 1.2).dashed().named("Left out"),
            Overlay::line(self.drawn.clone(), CUT, 1.2),
            Overlay::line(air(Way::Straight), AIR, 1.2).dashed().named("Air move"),
            Overlay::line(air(Way::Detour), AIR, 2.0).named("Detour"),
            Overlay::line(air(Way::Raised), RAISED, 3.0).dashed().named("Head raised"),
            Overlay::line(all(&|step| if step.mark { "" } else { &step.cut }), CUT, 1.2).named("Cut"),
            Overlay::line(arrows.map(|arrow| chevron(arrow, px)).collect(), CUT, 1.2),
            Overlay::line(all(&|step| if step.mark { &step.cut } else { "" }), "#0891b2", 1.2).dashed().named("Mark"),
            Overlay::line(all(&|step| &step.leads), LEAD, 1.6).named("Lead or link"),
            Overlay::line(self.uncut.clone(), "#eab308", 6.0).named("Tab or bridge"),
            Overlay::line(self.steps.iter().map(|step| dot(step.pierce)).collect(), LEAD, 4.0),
        ]
    }

    /// The number of each step, and the caption. Text is not mirrored with the rest, so its Y points down.
    fn write_labels(&self, svg: &mut String, px: f64) {
        let [left, _, _, top] = self.bounds;
        let mut label = |x: f64, y: f64, size: f64, text: &str| {
            let _ = writeln!(
                svg,
                "<text x=\"{x:.3}\" y=\"{y:.3}\" font-size=\"{:.4}\">{}</text>",
                size * px,
                escaped(text)
            );
        };
        for (number, step) in (self.steps_done + 1..).zip(&self.steps).filter(|_| self.steps.len() <= MOST_NUMBERS) {
            let [x, y] = step.pierce;
            label(x + 4.0 * px, -y - 4.0 * px, 11.0, &format!("{number}"));
        }
        let figures = self.figures.iter().take(2).map(|(_, text)| text.clone());
        let caption: Vec<String> =
            figures.chain(self.refusal.iter().map(|reason| format!("REFUSED: {}", reason.notice.message))).collect();
        label(left, -top - 28.0 * px, 16.0, &format!("{}: {}", self.title, caption.join("; ")));
    }
}
