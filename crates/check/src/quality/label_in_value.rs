//! The label of a field, copied into its value.

use offprint_model::{Applicability, Rule, Severity};

use crate::fault::Fault;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::values::after_label;
use crate::values::field::Field;

pub(super) const RULE: Rule = Rule::new(
    "quality/label-in-value",
    Severity::Note,
    "A value does not start with its label",
    "\"Abstract:\" and \"Keywords:\" come along when text is copied from a paper. Catalogues then show \
     the label twice, and the first keyword is no longer found. The fix removes the label. It is \
     unsafe, since a label may be all that tells one description from another.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped.strings() {
        let labels: &[&str] = match string.field {
            Field::Description => &["abstract", "resumen", "resumo", "résumé", "zusammenfassung"],
            Field::Subject => &[
                "keywords",
                "key words",
                "key-words",
                "index terms",
                "mots-clés",
            ],
            Field::Title => &["title", "alternate title", "alternative title"],
            _ => continue,
        };
        let Some(rest) = after_label(string.text, labels) else {
            continue;
        };
        let Some(value) = rest
            .trim_start()
            .strip_prefix([':', '.', '—'])
            .map(str::trim_start)
        else {
            continue;
        };
        if value.starts_with(char::is_alphanumeric) {
            let label = string.text[..string.text.len() - value.len()].trim_end();
            let fix = string.rewrite(Applicability::Unsafe, "remove the label", value);
            faults.push(string.fault(
                mapped,
                &RULE,
                &format!("starts with the label {}", quote(label)),
                fix,
            ));
        }
    }
}
