//! What must hold for any input. A breach is a panic, which the fuzzer reports.

use std::sync::LazyLock;

use offprint_check::{Checker, ShapeSet};
use offprint_model::{Applicability, Entry, Record, Severity};
use offprint_syntax::{Document, Format, Losses, Piece, Writer};

fn pieces(bytes: &[u8], format: Option<Format>) -> impl Iterator<Item = Piece> {
    Document::open("input", bytes, format).pieces()
}

fn records(entries: impl IntoIterator<Item = Entry>) -> Vec<Record> {
    entries
        .into_iter()
        .filter_map(|entry| entry.as_record().cloned())
        .collect()
}

/// Every span lies in its source, and every record can be written and read back in every syntax.
pub fn read(bytes: &[u8], format: Format) {
    Document::open("input", bytes, None).format();
    for record in records(pieces(bytes, Some(format)).flat_map(Piece::read)) {
        let text = record.source.as_ref().expect("a source").text();
        for statement in record.set.statements() {
            let strings = statement
                .value
                .strings()
                .iter()
                .map(|string| string.text.span());
            for span in strings.chain([statement.span, statement.property.span()]) {
                assert!(
                    span.range().is_none_or(|range| text.get(range).is_some()),
                    "{span:?}"
                );
            }
        }
        for writer in Writer::ALL
            .iter()
            .filter(|writer| writer.download().is_some())
        {
            let mut losses = Losses::default();
            let written = writer.document(&record, &mut losses);
            let back = records(offprint_syntax::read("written", written.as_bytes()));
            let [back] = &back[..] else {
                panic!("not one record:\n{written}")
            };
            assert!(
                back.findings.iter().all(|f| f.severity < Severity::Error),
                "{written}"
            );
            let is_exact = matches!(writer, Writer::DcDs | Writer::DcText | Writer::Json);
            assert!(
                !is_exact || !losses.is_empty() || back.set == record.set,
                "{written}"
            );
        }
    }
}

/// Fixing costs no record, and a second run changes nothing.
pub fn fix(bytes: &[u8]) {
    let format = Document::open("input", bytes, None).format();
    if !format.is_some_and(Format::is_fixable) {
        return;
    }
    let checker = Checker::new();
    let fixer = checker.fixer(Applicability::Unsafe);
    let run = |mut bytes: &[u8]| {
        let outcome = offprint_syntax::fix(pieces(bytes, format), &fixer).expect("built-in shapes");
        let (mut patch, mut after) = (offprint_syntax::Patch::default(), Vec::new());
        for piece in outcome {
            patch.append(piece.patch);
            after.extend(records(piece.after).into_iter().map(|record| record.set));
        }
        let mut file = Vec::new();
        patch.apply(&mut bytes, &mut file).expect("memory");
        (file, after)
    };
    let (once, promised) = run(bytes);
    let found = records(pieces(&once, format).flat_map(Piece::read));
    assert!(
        found.iter().map(|record| &record.set).eq(&promised),
        "the file is not as promised"
    );
    assert!(run(&once).0 == once, "a second run changes the file");
}

/// Shapes that compile can be printed and run. The extension of `name` says what they are written in.
pub fn shapes(name: &str, bytes: &[u8]) {
    static RECORDS: LazyLock<Vec<Record>> = LazyLock::new(|| {
        let example = include_bytes!("../../examples/profiles/srap-2025.ttl");
        records(offprint_syntax::read("example", example))
    });
    let Ok(shapes) = ShapeSet::parse(name, bytes) else {
        return;
    };
    shapes.rules();
    let again = ShapeSet::parse("again.ttl", shapes.turtle().as_bytes());
    assert!(again.is_ok(), "{:?}\n{}", again.err(), shapes.turtle());
    _ = Checker::new().with_shapes(shapes).check(&RECORDS[0]);
}
