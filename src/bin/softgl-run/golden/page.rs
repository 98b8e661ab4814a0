//! The HTML page of a failure. It holds its pictures and has no script, so it can be mailed or kept by CI as one file.

use std::fmt::Write as _;

use base64::Engine as _;

use super::difference::Difference;
use super::finding::{Fault, Finding};
use super::text::shown;
use super::view::View;

/// Past this size, a page gets no more pictures: a browser has to open it.
const MOST_BYTES: usize = 32 << 20;
const CLOSE_UP_SIDE: usize = 32;

/// The golden, the actual picture and their difference, as far as there are any.
pub type Views = [Option<View>; 3];

pub struct Page(String);

impl Page {
    /// `facts` are labels with their values.
    pub fn new(headline: &str, facts: &[(&str, String)]) -> Self {
        let headline = escaped(headline);
        let mut html = format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{headline}</title>\n<style>\n{}</style>\n<h1>{headline}</h1>\n<dl>\n",
            include_str!("page.css"),
        );
        for (label, value) in facts {
            let _ = writeln!(html, "<dt>{}</dt><dd>{}</dd>", escaped(label), escaped(value));
        }
        Self(html + "</dl>\n")
    }

    pub fn add(&mut self, finding: &Finding, views: &Views) {
        let name = escaped(&shown(&finding.case.name));
        let _ = writeln!(self.0, "<section>\n<h2>{name}</h2>\n<p>{}</p>", escaped(&finding.fault.to_string()));
        if self.0.len() > MOST_BYTES {
            self.0 += "<p>This page is full. The pictures are in its folder.</p>\n";
        } else if let Fault::Different(Difference::Pixels(pixels)) = &finding.fault {
            self.add_row(views, "", Some([pixels.first, pixels.last]));
            if views.iter().flatten().any(|view| view.size.iter().any(|&side| side > 2 * CLOSE_UP_SIDE)) {
                let close_ups = views.each_ref().map(|view| Some(view.as_ref()?.around(pixels.worst, CLOSE_UP_SIDE)));
                self.add_row(&close_ups, &format!(" around {},{}", pixels.worst[0], pixels.worst[1]), None);
            }
        } else {
            self.add_row(views, "", None);
        }
        self.0 += "</section>\n";
    }

    /// `outlined` are the corners of a box on the difference, without which a few pixels of a large picture are lost.
    fn add_row(&mut self, views: &Views, place: &str, outlined: Option<[[usize; 2]; 2]>) {
        let class = if place.is_empty() { "row" } else { "row close" };
        let _ = writeln!(self.0, "<div class=\"{class}\">");
        let outlines = [None, None, outlined];
        for ((label, view), outlined) in ["Golden", "Actual", "Difference"].iter().zip(views).zip(outlines) {
            let Some(view) = view else {
                let _ = writeln!(self.0, "<figure><figcaption>{label}: none</figcaption></figure>");
                continue;
            };
            let [width, height] = view.size;
            let caption =
                if place.is_empty() { format!("{label}, {width}x{height}") } else { format!("{label}{place}") };
            let data = base64::engine::general_purpose::STANDARD.encode(view.to_png());
            let outline = outlined.map(|corners| outline(corners, view.size)).unwrap_or_default();
            let _ = writeln!(
                self.0,
                "<figure><figcaption>{caption}</figcaption><div class=\"picture\">\
                 <img alt=\"{caption}\" src=\"data:image/png;base64,{data}\">{outline}</div></figure>",
            );
        }
        self.0 += "</div>\n";
    }

    pub fn finish(self) -> String {
        self.0
            + "<footer>In a difference, red pixels are beyond the tolerance and yellow ones within it, and the blue \
               box holds all red ones. Places are counted from the top left. Pictures of 16 bits are shown with \
               their contrast stretched.</footer>\n</html>\n"
    }
}

fn outline([first, last]: [[usize; 2]; 2], size: [usize; 2]) -> String {
    let percent = |pixels: usize, axis: usize| 100.0 * pixels as f64 / size[axis] as f64;
    let [left, top] = [0, 1].map(|axis| percent(first[axis], axis));
    let [width, height] = [0, 1].map(|axis| percent(last[axis] + 1 - first[axis], axis));
    format!("<span style=\"left:{left:.3}%;top:{top:.3}%;width:{width:.3}%;height:{height:.3}%\"></span>")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
