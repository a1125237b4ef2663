//! One renderer for each format.

mod artifact;
mod csv;
mod github;
mod groups;
mod html;
mod json;
mod junit;
mod palette;
mod sarif;
mod shacl;
mod snippet;
mod summary;
mod text;

pub use self::snippet::window;

use std::io::{self, Write};

use offprint_model::Finding;

use crate::batch::Batch;
use crate::totals::Tally;
use crate::{Format, Options};

/// Writes one format.
pub(crate) trait Render {
    fn start(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn batch(&mut self, out: &mut dyn Write, batch: &Batch<'_>) -> io::Result<()>;

    fn finish(&mut self, _out: &mut dyn Write, _tally: &Tally) -> io::Result<()> {
        Ok(())
    }
}

pub(crate) fn renderer(format: Format, options: &Options) -> Box<dyn Render + Send> {
    match format {
        Format::Text => Box::new(text::Text::new(options)),
        Format::Summary => Box::new(summary::Summary::new(options)),
        Format::Json => Box::<json::Json>::default(),
        Format::Jsonl => Box::new(json::JsonLines),
        Format::Sarif => Box::new(sarif::Sarif::new()),
        Format::Junit => Box::new(junit::Junit::new(options)),
        Format::Github => Box::new(github::Github),
        Format::Csv => Box::new(csv::Csv),
        Format::Html => Box::<html::Html>::default(),
        Format::Shacl => Box::<shacl::Shacl>::default(),
    }
}

impl Format {
    /// A sentence on the findings that a report in this format has no room for, if there are any.
    pub fn omission(self, totals: &crate::Totals) -> Option<String> {
        sarif::omission(totals).filter(|_| self == Self::Sarif)
    }

    /// Whether a report in this format leaves out a finding, which must then be told in another way.
    pub fn leaves_out(self, finding: &Finding) -> bool {
        self == Self::Shacl && !shacl::is_result(finding)
    }
}

/// As [`Finding::explained`], with the help on a last line.
fn full_message(finding: &Finding) -> String {
    finding
        .help
        .iter()
        .fold(finding.explained(), |text, help| text + "\nhelp: " + help)
}
