//! `offprint explain`.

use std::io::{self, Write};

use anyhow::bail;
use offprint::{Checker, names_rule};

use crate::cli::status::Status;

/// The width that explanations are wrapped to.
const WIDTH: usize = 88;

/// Say what a rule demands, and why
#[derive(clap::Args)]
pub(crate) struct Explain {
    /// The id of a rule as a report gives it, such as swap/unknown-term, or either half of one
    rule: String,
}

impl Explain {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let all = offprint::rules_of(&Checker::new());
        let pattern = self.rule.trim_matches(['[', ']']).to_lowercase();
        let rules: Vec<_> = all
            .iter()
            .filter(|rule| names_rule(&pattern, &rule.id))
            .collect();
        if rules.is_empty() {
            let nearest = offprint::nearest_rule(&all, &pattern);
            let hint = nearest.map_or_else(
                || "`offprint profile show NAME|FILE` lists the rules of a profile".to_owned(),
                |rule| format!("the nearest is {}", rule.id),
            );
            bail!("there is no built-in rule `{}`; {hint}", self.rule);
        }
        let pages: Vec<_> = rules.into_iter().map(page).collect();
        let mut out = io::stdout().lock();
        write!(out, "{}", pages.join("\n"))?;
        out.flush()?;
        Ok(Status::Success)
    }
}

fn page(rule: &offprint::Rule) -> String {
    let explanation = textwrap::fill(&rule.explanation, WIDTH);
    format!(
        "{} ({})\n{}\n\n{explanation}\n",
        rule.id, rule.severity, rule.summary
    )
}
