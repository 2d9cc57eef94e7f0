//! The few SVG shapes that the pictures need. Text is always escaped.

/// Okabe and Ito's colours, which most colour-blind readers can tell apart, and three more.
const COLOURS: [&str; 10] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b52ab", "#8c6d31",
    "#444444", "#a3b300",
];

pub(super) fn colour(index: usize) -> &'static str {
    COLOURS[index % COLOURS.len()]
}

fn escaped(text: &str) -> String {
    text.replace(char::is_control, " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// At most `most` characters.
pub(super) fn shortened(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        text.to_owned()
    } else {
        text.chars()
            .take(most.saturating_sub(1))
            .chain(['…'])
            .collect()
    }
}

#[derive(Default)]
pub(super) struct Svg(String);

impl Svg {
    /// `style` is attributes; `title` shows on hovering.
    pub fn rect(&mut self, [x, y, width, height]: [f64; 4], style: &str, title: &str) {
        let end = if title.is_empty() {
            "/>".to_owned()
        } else {
            format!("><title>{}</title></rect>", escaped(title))
        };
        self.0 += &format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" {style}{end}\n"
        );
    }

    pub fn text(&mut self, (x, y): (f64, f64), anchor: &str, style: &str, text: &str) {
        self.0 += &format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" dy=\"0.35em\" text-anchor=\"{anchor}\" {style}>{}</text>\n",
            escaped(text)
        );
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = (f64, f64)>, style: &str) {
        let points: Vec<String> = points
            .into_iter()
            .map(|(x, y)| format!("{x:.1},{y:.1}"))
            .collect();
        self.0 += &format!(
            "<polyline points=\"{}\" fill=\"none\" {style}/>\n",
            points.join(" ")
        );
    }

    pub fn dot(&mut self, (x, y): (f64, f64), colour: &str) {
        self.0 += &format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.5\" fill=\"{colour}\" fill-opacity=\"0.7\"/>\n"
        );
    }

    pub fn ring(&mut self, (x, y): (f64, f64), colour: &str) {
        self.0 += &format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"8\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.6\"/>\n"
        );
    }

    pub fn finish(self, width: f64, height: f64, label: &str) -> String {
        let size = format!("width=\"{width:.0}\" height=\"{height:.0}\"");
        let head = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" aria-label=\"{}\"",
            escaped(label)
        );
        format!(
            "{head} font-family=\"system-ui, sans-serif\" font-size=\"12\" fill=\"#1c2430\">\n<rect {size} fill=\"#fff\"/>\n{}</svg>\n",
            self.0
        )
    }
}
