//! The few lines that an operator reads.

use super::figures::Report;
use super::part_list::{ListedPart, PriceTerms, merged};
use crate::layout::LayoutFigures;
use crate::notice::{counted, listed, printable, rounded};
use crate::settings::{Cutter, FLAGS, INCH, LeadStyle, OutputUnits, Rotate};

/// A smaller saving, in percent, would be printed as 0.
const LEAST_SAVING: f64 = 0.5;
/// Likewise for a time, in seconds.
const LEAST_COST: f64 = 0.5;
/// A narrower strip, in mm, is scrap.
const LEAST_REMNANT: f64 = 20.0;
/// Drawings that the summary names; the report has them all.
const MOST_DRAWINGS: usize = 12;
const SHARED_TOPICS: [&str; 5] = ["layout", "material", "process", "toolpath", "note"];
/// Parts that the summary lists.
const MOST_PARTS: usize = 20;
const POUND_IN_KG: f64 = 0.453_592_37;
const FOOT_IN_INCHES: f64 = 12.0;

impl Report {
    /// The figures in words, one topic a line, in the program's units.
    pub fn summary(&self) -> String {
        as_lines(&self.topics())
    }

    /// The main figures and the notes on one line, for a list of jobs.
    pub fn one_line(&self) -> String {
        let layout = self.layout.iter().flat_map(|layout| [self.sheet(layout), self.metal(layout)]);
        let figures = [self.job()].into_iter().chain(layout).chain([duration(self.machine_time_s), self.toolpath()]);
        let figures = figures.chain(self.price.map(|price| format!("price {price:.2}")));
        figures.chain(self.notes.iter().cloned()).collect::<Vec<_>>().join("; ")
    }

    /// The summary of a layout's sheets, each by its program's name: a line for each, and then what they share.
    #[doc(hidden)]
    pub fn summary_of_sheets<'a>(sheets: impl Iterator<Item = (String, &'a Self)>) -> String {
        let (mut text, mut shared, mut parts, mut seconds) = (String::new(), Vec::new(), 0, 0.0);
        let sheets: Vec<(String, &Self)> = sheets.collect();
        for (name, report) in &sheets {
            let own = report.layout.iter().flat_map(|layout| [report.sheet(layout), report.metal(layout)]);
            text +=
                &format!("  {name}: sheet {}; {}\n", Vec::from_iter(own).join("; "), duration(report.machine_time_s));
            let is_new = |line: &(&str, String)| SHARED_TOPICS.contains(&line.0) && !shared.contains(line);
            shared.extend(Vec::from_iter(report.topics().into_iter().filter(is_new)));
            (parts, seconds) = (parts + report.parts, seconds + report.machine_time_s);
        }
        shared.insert(0, ("in all", format!("{}, {}", counted(parts, "part"), duration(seconds))));
        if let Some((_, first)) = sheets.first() {
            let list = merged(sheets.iter().flat_map(|(_, report)| &report.part_list));
            let terms = sheets.iter().filter_map(|(_, report)| report.price_terms).reduce(PriceTerms::plus);
            shared.splice(1..1, first.parts_and_price(&list, terms));
        }
        text + &as_lines(&shared)
    }

    /// Each line of the summary, with its heading.
    pub(super) fn topics(&self) -> Vec<(&'static str, String)> {
        let mut topics = vec![("job", self.job())];
        if let Some(layout) = &self.layout {
            topics.extend([
                ("sheet", self.sheet(layout)),
                ("metal", self.metal(layout)),
                ("layout", self.spacing(layout)),
            ]);
        }
        topics.extend([("travel", self.travel()), ("time", self.time())]);
        topics.extend(self.parts_and_price(&self.part_list, self.price_terms));
        topics.extend(self.material().map(|material| ("material", material)));
        topics.push(("process", self.speeds()));
        topics.push(("toolpath", self.toolpath()));
        topics.push(("rules", self.rules()));
        topics.extend(self.joins().map(|joins| ("joins", joins)));
        topics.extend(self.notes.iter().map(|note| ("note", note.clone())));
        topics
    }

    /// A line for each part, and one for the price with its formula.
    fn parts_and_price(&self, list: &[ListedPart], terms: Option<PriceTerms>) -> Vec<(&'static str, String)> {
        let mut lines: Vec<_> = list.iter().take(MOST_PARTS).map(|part| ("part", self.part(part))).collect();
        if list.len() > MOST_PARTS {
            lines.push(("part", format!("and {} more, which --report FILE.csv lists", list.len() - MOST_PARTS)));
        }
        if let Some(terms @ PriceTerms { metal, machine, pierces, sheet, setup, markup_percent }) = terms {
            let sum = format!(
                "metal {metal:.2} + machine {machine:.2} + pierces {pierces:.2} + sheets {sheet:.2} + setup {setup:.2}"
            );
            lines.push(("price", format!("{:.2} = ({sum}) + {markup_percent} % markup", terms.total())));
        }
        lines
    }

    fn part(&self, part: &ListedPart) -> String {
        let weight = part.weight_kg.map(|kg| match self.output_units {
            OutputUnits::Mm => format!("{} kg", rounded(kg, 3)),
            OutputUnits::Inch => format!("{} lb", rounded(kg / POUND_IN_KG, 3)),
        });
        let pierces = format!("{} pierce{}", rounded(part.pierces, 1), if part.pierces == 1.0 { "" } else { "s" });
        let each =
            weight.into_iter().chain([format!("cut {}", self.distance(part.cut_mm)), pierces, duration(part.time_s)]);
        let each: Vec<String> = each.chain(part.price.map(|price| format!("price {price:.2}"))).collect();
        let number = part.part.map(|number| format!(", part {number}")).unwrap_or_default();
        format!("{} of {}{number}; each {}", part.copies, printable(&part.name), each.join(", "))
    }

    fn job(&self) -> String {
        let mut counts =
            vec![counted(self.parts, "part"), counted(self.contours, "contour"), counted(self.pierces, "pierce")];
        if self.marks > 0 {
            counts.push(counted(self.marks, "mark"));
        }
        format!("{}, {}", self.size(self.size_mm), counts.join(", "))
    }

    fn sheet(&self, layout: &LayoutFigures) -> String {
        let shares = layout.drawings.iter().map(|share| format!("{} of {}", share.parts, printable(&share.name)));
        format!(
            "{} of {}, {}{}, with {}",
            layout.sheet,
            layout.sheets,
            layout.on_remnant.as_ref().map(|name| format!("the remnant {}, ", printable(name))).unwrap_or_default(),
            self.size(layout.stock_mm),
            listed(shares, MOST_DRAWINGS)
        )
    }

    fn metal(&self, layout: &LayoutFigures) -> String {
        let used = format!("the parts are {:.0} % of the sheet", layout.metal_percent);
        if layout.on_remnant.is_some() {
            return used;
        } else if layout.remnant_mm[0] < LEAST_REMNANT {
            return used + "; no remnant";
        }
        let remnant = self.size(layout.remnant_mm);
        format!("{used}, {:.0} % without the remnant of {remnant}", layout.metal_percent_without_remnant)
    }

    fn spacing(&self, layout: &LayoutFigures) -> String {
        let turns = match layout.rotate {
            _ if layout.drawings.iter().any(|share| share.rotate != layout.rotate) => "turns by drawing",
            Rotate::None => "no turns",
            Rotate::Half => "half turns",
            Rotate::Quarter => "quarter turns",
            Rotate::Any => "any turn",
        };
        format!("gap {}, margin {}, {turns}", self.length(layout.gap_mm), self.length(layout.margin_mm))
    }

    fn travel(&self) -> String {
        let mut text = format!("cut {}, air {}", self.distance(self.cut_mm), self.distance(self.air_mm));
        let saved = 100.0 * (1.0 - self.air_mm / self.nearest_first_air_mm);
        if saved >= LEAST_SAVING {
            text += &format!(", {saved:.0} % less than nearest-first");
        }
        if let Some(bound) = self.lower_bound_mm {
            text += &format!("; no route has less than {}", self.distance(bound));
        }
        text
    }

    fn time(&self) -> String {
        let basis = if self.process.feed_is_set { "" } else { ", at an assumed feed" };
        duration(self.machine_time_s) + basis
    }

    fn speeds(&self) -> String {
        let process = &self.process;
        let power = if process.power_written { format!(", power S{}", process.power) } else { String::new() };
        format!(
            "feed {}, rapid {}, pierce delay {} s{power}",
            self.speed(process.feed),
            self.speed(process.rapid),
            process.pierce_delay
        )
    }

    fn rules(&self) -> String {
        let Some(shop) = self.shop else {
            return "shortest: the least air, with no regard for pieces that can tip".into();
        };
        let counts = [(shop.detours, "detour"), (shop.crossings, "crossing"), (shop.weak_finishes, "weak end")];
        let counts: String = counts
            .iter()
            .filter(|&&(count, _)| count > 0)
            .map(|&(count, noun)| format!(", {}", counted(count, noun)))
            .collect();
        let cost = if shop.cost_s < LEAST_COST {
            String::new()
        } else {
            format!(", which cost about {}", duration(shop.cost_s))
        };
        format!("shop{cost}{counts}")
    }

    fn joins(&self) -> Option<String> {
        let plain = self.candidates.first()?;
        let chosen = self.candidates.iter().find(|candidate| candidate.chosen)?;
        if chosen.joins == 0 {
            let reason = if self.candidates.len() > 1 { "none saves machine time" } else { "none fits" };
            return Some(format!("none, since {reason}"));
        }
        let joins = counted(chosen.joins, if self.bridges.is_empty() { "link" } else { "bridge" });
        let pierces = counted(plain.pierces.saturating_sub(chosen.pierces), "pierce");
        let time = duration(plain.machine_time_s - chosen.machine_time_s);
        Some(format!("{joins}, saving {pierces} and {time}"))
    }

    fn material(&self) -> Option<String> {
        let process = &self.process;
        let thickness =
            process.thickness.map_or_else(String::new, |thickness| format!(", {} thick", self.length(thickness)));
        let mut text = format!("{}{thickness}", process.material.as_ref()?);
        if let Some(amps) = process.amps {
            text += &format!(", {amps} A");
        }
        if process.cutter != Some(Cutter::Laser) {
            let (pierce, cut) = (self.length(process.pierce_height), self.length(process.cut_height));
            text += &format!(", pierce height {pierce}, cut height {cut}");
        }
        Some(text)
    }

    fn toolpath(&self) -> String {
        let process = &self.process;
        let length = |name: &str, mm: f64| (mm > 0.0).then(|| format!("{name} {}", self.length(mm)));
        let style = match process.lead {
            LeadStyle::Arc => "arc",
            LeadStyle::Line => "line",
        };
        let whose = match (process.by_controller(), process.kerf_is_set) {
            (false, _) => "kerf",
            (true, true) => "controller kerf",
            (true, false) => "controller kerf taken as",
        };
        let kerf = length(whose, process.kerf);
        let lead_in = length(&format!("{style} lead-in"), process.lead_in);
        let mut parts = if process.kerf + process.lead_in + process.lead_out == 0.0 {
            vec!["on the drawn lines: no kerf or leads were applied".into()]
        } else {
            vec![kerf.unwrap_or("no kerf".into()), lead_in.unwrap_or("no lead-in".into())]
        };
        // The report has the value in force of each option under that option's name.
        let in_force = serde_json::to_value(process).unwrap_or_default();
        for flag in FLAGS.iter() {
            let value = in_force[flag.name.replace('-', "_")].as_f64();
            parts.extend(flag.summary.zip(value).and_then(|(words, mm)| length(words, mm)));
        }
        parts.extend(length(&format!("{} % feed in holes under", process.small_hole_percent), process.small_hole));
        if process.tabs > 0 {
            parts.extend(length(&format!("{} of", counted(process.tabs, "tab")), process.tab_width));
        }
        if process.auto_tabs {
            parts.push(format!("a {} tab on each part that can tip", self.length(process.tab_width)));
        }
        parts.join(", ")
    }

    fn decimals(&self) -> i32 {
        if self.output_units == OutputUnits::Inch { 3 } else { 2 }
    }

    fn length(&self, mm: f64) -> String {
        format!("{} {}", rounded(mm / self.output_units.in_mm(), self.decimals()), self.output_units.name())
    }

    fn size(&self, [width, height]: [f64; 2]) -> String {
        format!("{} x {}", rounded(width / self.output_units.in_mm(), self.decimals()), self.length(height))
    }

    fn speed(&self, mm: f64) -> String {
        format!("{} {}/min", rounded(mm / self.output_units.in_mm(), 1), self.output_units.name())
    }

    fn distance(&self, mm: f64) -> String {
        match self.output_units {
            OutputUnits::Inch => format!("{:.1} ft", mm / INCH / FOOT_IN_INCHES),
            OutputUnits::Mm if mm < 1000.0 => format!("{mm:.0} mm"),
            OutputUnits::Mm => format!("{:.1} m", mm / 1000.0),
        }
    }
}

fn as_lines(topics: &[(&str, String)]) -> String {
    topics.iter().map(|(topic, text)| format!("  {topic:<9}{text}\n")).collect()
}

fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        s @ ..60 => format!("{s} s"),
        s @ ..3600 => format!("{} min {} s", s / 60, s % 60),
        s => format!("{} h {} min", s / 3600, s % 3600 / 60),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_duration_has_its_two_largest_units() {
        assert_eq!([59.4, 59.6, 3725.0].map(duration), ["59 s", "1 min 0 s", "1 h 2 min"]);
    }
}
