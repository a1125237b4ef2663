//! The colours of the terminal formats.

use anstyle::{AnsiColor, Style};
use offprint_model::Severity;

/// Gives plain styles when colour is off.
#[derive(Clone, Copy)]
pub(super) struct Palette {
    pub(super) colour: bool,
}

impl Palette {
    pub(super) fn severity(self, severity: Severity) -> Style {
        self.bold_in(Some(match severity {
            Severity::Error => AnsiColor::Red,
            Severity::Warning => AnsiColor::Yellow,
            Severity::Note => AnsiColor::Cyan,
        }))
    }

    pub(super) fn gutter(self) -> Style {
        self.bold_in(Some(AnsiColor::BrightBlue))
    }

    pub(super) fn bold(self) -> Style {
        self.bold_in(None)
    }

    fn bold_in(self, colour: Option<AnsiColor>) -> Style {
        if self.colour {
            Style::new().bold().fg_color(colour.map(Into::into))
        } else {
            Style::new()
        }
    }
}
