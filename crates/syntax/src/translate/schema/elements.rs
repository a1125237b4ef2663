//! Which elements stand where, how often, and whether they hold anything.

use offprint_model::Severity;

use super::{Content, Count, ElementRule, attributes, range};
use crate::faults::{Fault, Faults};
use crate::rules;
use crate::translate::Part;

pub(super) fn check(part: &mut Part<'_>, rule: &ElementRule, namespace: &str, faults: &mut Faults) {
    attributes::check(part, rule.attributes, faults);
    match rule.content {
        Content::Anything => {}
        Content::Text | Content::RequiredText | Content::OptionalText => {
            check_text(part, rule, faults);
        }
        Content::Elements(rules) | Content::Sequence(rules) => {
            if !part.peek().is_empty() {
                faults.push(loose_text(part));
            }
            let mut children = Children {
                parent: part.written_name,
                rule,
                rules,
                namespace,
                faults,
                checked: Vec::with_capacity(part.parts.len()),
                seen: 0,
                furthest: 0,
                has_restarted: false,
            };
            children.check_all(std::mem::take(&mut part.parts));
            part.parts = children.checked;
            check_required(part, rules, faults);
        }
    }
}

fn check_text(part: &Part<'_>, rule: &ElementRule, faults: &mut Faults) {
    let name = part.written_name;
    if let Some(markup) = part.markup {
        let message = format!("{name} holds markup; its text is read and the tags are not");
        let fault = Fault::new(&rules::UNREAD, range(markup), message);
        faults.push(fault.help("its value is plain text: remove the tags"));
    }
    for child in part.children().filter(|child| child.is_xml) {
        faults.push(unknown(child, name));
    }
    if !matches!(rule.content, Content::OptionalText) && part.is_xml && part.is_empty() {
        let fault = at(part, &rules::EMPTY_ELEMENT, format!("{name} is empty"));
        faults.push(
            if rule.count == Count::One || matches!(rule.content, Content::RequiredText) {
                fault.severity(Severity::Error).help("give it a value")
            } else {
                fault.help("give it a value, or remove it")
            },
        );
    }
}

fn check_required(part: &Part<'_>, rules: &[ElementRule], faults: &mut Faults) {
    for rule in rules.iter().filter(|rule| rule.count == Count::One) {
        if part.child(rule.name).is_none() {
            let name = if part.is_xml || !rule.name.ends_with("orName") {
                [prefix(part), rule.name].concat()
            } else {
                "name".to_owned()
            };
            let message = format!("{} has no {name}", part.written_name);
            faults.push(at(part, &rules::MISSING_PART, message).help(format!("add {name} to it")));
        }
    }
}

/// The children of one element, while they are checked.
struct Children<'a, 't> {
    parent: &'t str,
    rule: &'a ElementRule,
    rules: &'static [ElementRule],
    namespace: &'a str,
    faults: &'a mut Faults,
    checked: Vec<Part<'t>>,
    /// A bit for each rule whose element or list has come.
    seen: u64,
    /// The index of the last rule in a sequence whose element has come.
    furthest: usize,
    /// Whether a sequence has begun anew, so that whatever else is repeated follows from that.
    has_restarted: bool,
}

impl<'t> Children<'_, 't> {
    fn check_all(&mut self, parts: Vec<Part<'t>>) {
        self.report_unlisted(&parts);
        for part in parts {
            let names = |rule: &ElementRule| {
                rule.name == part.name
                    || matches!(rule.count, Count::InList(list) if list == part.name)
            };
            let Some(index) = self.rules.iter().position(names) else {
                self.keep_unknown(part, self.parent);
                continue;
            };
            self.check_position(&part, index);
            let rule = &self.rules[index];
            if rule.name == part.name {
                self.check_item(part, rule, None);
            } else {
                self.check_list(part, rule);
            }
        }
    }

    fn check_position(&mut self, part: &Part<'_>, index: usize) {
        if self.has_restarted {
            return;
        }
        let is_sequence = matches!(self.rule.content, Content::Sequence(_));
        let (name, parent) = (part.written_name, self.parent);
        let rule = &self.rules[index];
        let (counts, may_repeat) = match rule.count {
            Count::One | Count::AtMostOne => (true, false),
            Count::Any => (true, true),
            Count::InList(list) => (list == part.name, self.rule.repeats_lists),
        };
        let bit = u64::from(counts) << index;
        if self.seen & bit != 0 && !may_repeat {
            let message = format!("{parent} has more than one {name}");
            let fault = at(part, &rules::REPEATED_ELEMENT, message);
            self.faults.push(fault.help(match rule.count {
                Count::InList(_) => "put the items into one list",
                Count::One if is_sequence => "give each an element of its own",
                _ => "keep one",
            }));
            self.has_restarted = is_sequence && index == 0;
        } else if is_sequence && part.is_xml && index < self.furthest {
            let later = self.rules[self.furthest].name;
            let message = format!("{name} must come before {}{later}", prefix(part));
            self.faults
                .push(at(part, &rules::MISPLACED_ELEMENT, message).help("move it up"));
        }
        self.seen |= bit;
        self.furthest = self.furthest.max(index);
    }

    fn check_list(&mut self, mut list: Part<'t>, rule: &ElementRule) {
        self.check_namespace(&list, rule);
        for item in std::mem::take(&mut list.parts) {
            if item.name == rule.name {
                self.check_item(item, rule, Some(list.namespace));
            } else {
                self.keep_unknown(item, list.written_name);
            }
        }
        if !list.peek().is_empty() {
            self.faults.push(loose_text(&list));
        }
        if !list.peek().is_empty() || !list.attributes.is_empty() {
            self.checked.push(list);
        }
    }

    fn check_item(&mut self, mut part: Part<'t>, rule: &ElementRule, of_list: Option<&str>) {
        if of_list != Some(part.namespace) {
            self.check_namespace(&part, rule);
        }
        let namespace = part.namespace;
        check(&mut part, rule, namespace, self.faults);
        self.checked.push(part);
    }

    fn check_namespace(&mut self, part: &Part<'_>, rule: &ElementRule) {
        let wanted = rule.namespace.unwrap_or(self.namespace);
        if part.namespace != wanted {
            let message = format!("{} is not in the namespace {wanted}", part.written_name);
            let fault = at(part, &rules::MISPLACED_ELEMENT, message);
            self.faults.push_once(
                fault.help("give it the prefix of that namespace: other programs pass over it"),
            );
        }
    }

    fn keep_unknown(&mut self, mut part: Part<'t>, parent: &str) {
        if part.is_xml {
            self.faults.push(unknown(&part, parent));
        }
        // In the wrong list an element means something else, so no reader may take it by its name.
        if self.rules.iter().any(|rule| rule.name == part.name) {
            part.name = "misplaced";
        }
        self.checked.push(part);
    }

    /// Reports each run of items that stand outside a list, with the fix that puts one around it.
    fn report_unlisted(&mut self, parts: &[Part<'_>]) {
        let runs = || parts.chunk_by(|one, other| one.written_name == other.written_name);
        let mut reported = 0_u64;
        for run in runs() {
            let (first, closing) = (&run[0], &run[run.len() - 1]);
            let Some(index) = self.rules.iter().position(|rule| rule.name == first.name) else {
                continue;
            };
            let (Count::InList(name), true) = (self.rules[index].count, first.is_xml) else {
                continue;
            };
            let list = [prefix(first), name].concat();
            let message = format!("{} must stand in {list}", first.written_name);
            let fault =
                at(first, &rules::MISPLACED_ELEMENT, message).help(format!("put it in {list}"));
            let is_first = reported & (1 << index) == 0;
            reported |= 1 << index;
            let is_only_list = || {
                let is_kin = |run: &&[Part<'_>]| [name, first.name].contains(&run[0].name);
                is_first && runs().filter(is_kin).count() == 1
            };
            let wanted = self.rules[index].namespace.unwrap_or(self.namespace);
            let can_wrap = first.namespace == wanted
                && !first.declares_namespace
                && (self.rule.repeats_lists || is_only_list());
            self.faults.push(if can_wrap {
                let start = range(first.place.element).start;
                let end = range(closing.place.element).end;
                fault
                    .with_edit(start..start, format!("<{list}>"))
                    .with_edit(end - 1..end, format!("></{list}>"))
            } else {
                fault
            });
        }
    }
}

fn unknown(part: &Part<'_>, parent: &str) -> Fault {
    let message = format!("{} has no place in {parent}", part.written_name);
    at(part, &rules::MISPLACED_ELEMENT, message)
        .help("correct its name, move it or remove it; Offprint keeps its value under local:")
}

fn loose_text(part: &Part<'_>) -> Fault {
    let message = format!("text stands directly in {}", part.written_name);
    at(part, &rules::MISPLACED_ELEMENT, message).help("put it into an element, or remove it")
}

fn at(part: &Part<'_>, rule: &offprint_model::Rule, message: String) -> Fault {
    Fault::new(rule, range(part.place.name), message)
}

/// The prefix of an element's name, with its colon.
fn prefix<'t>(part: &Part<'t>) -> &'t str {
    let end = part.written_name.find(':').map_or(0, |colon| colon + 1);
    &part.written_name[..end]
}
