//! The value strings of a record, sorted once for all the quality rules.

use offprint_model::{DescriptionSet, Record, Statement, Text, ValueString};

use crate::Position;
use crate::values::field::Field;

/// One value string, with what tells a rule at a glance whether to read it.
pub(crate) struct FieldString<'a> {
    pub(crate) position: Position,
    pub(crate) statement: &'a Statement,
    /// Its place among the strings of the statement.
    pub(crate) index: usize,
    pub(crate) string: &'a ValueString,
    pub(crate) text: &'a Text,
    pub(crate) field: Field,
    /// The classes of [`bytes`] that it has.
    classes: u8,
}

/// Classes of bytes. Most strings have none, and so need no further look.
pub(crate) mod bytes {
    pub(crate) const ANGLE: u8 = 1;
    pub(crate) const AMPERSAND: u8 = 2;
    pub(crate) const TEX: u8 = 4;
    pub(crate) const NON_ASCII: u8 = 8;
    pub(crate) const CONTROL: u8 = 16;
    pub(crate) const SEPARATOR: u8 = 32;
    pub(crate) const QUESTION_MARK: u8 = 64;
    pub(crate) const COMMA: u8 = 128;
}

const CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte: u8 = 0;
    loop {
        classes[byte as usize] = match byte {
            b'<' => bytes::ANGLE,
            b'&' => bytes::AMPERSAND,
            b'\\' | b'$' => bytes::TEX,
            b';' | b'|' => bytes::SEPARATOR,
            b'?' => bytes::QUESTION_MARK,
            b',' => bytes::COMMA,
            0..0x20 | 0x7f => bytes::CONTROL,
            0x80.. => bytes::NON_ASCII,
            _ => 0,
        };
        if byte == u8::MAX {
            break classes;
        }
        byte += 1;
    }
};

impl<'a> FieldString<'a> {
    pub(crate) fn all(set: &'a DescriptionSet) -> Vec<Self> {
        let mut all = Vec::with_capacity(set.statements().count());
        for (description, statements) in set.descriptions.iter().map(|d| &d.statements).enumerate()
        {
            for (number, statement) in statements.iter().enumerate() {
                let field = Field::of(&statement.property);
                let strings = statement.value.strings().iter().enumerate();
                all.extend(strings.map(|(index, string)| {
                    Self {
                        position: Position::at(description, number),
                        statement,
                        index,
                        string,
                        text: &string.text,
                        field,
                        classes: string
                            .text
                            .bytes()
                            .fold(0, |seen, byte| seen | CLASSES[usize::from(byte)]),
                    }
                }));
            }
        }
        all
    }

    /// The lines that it has in its cell, if there are several. Reading has made them one.
    pub(crate) fn lines_in_cell<'r>(&self, record: &'r Record) -> Option<Vec<&'r str>> {
        let source = record
            .source
            .as_ref()
            .filter(|source| source.row().is_some())?;
        let written = source.text().get(self.text.span().range()?)?;
        let lines = || {
            written
                .split(['\n', '\r'])
                .map(str::trim)
                .filter(|line| !line.is_empty())
        };
        written.contains(['\n', '\r']).then(|| lines().collect())
    }

    /// Whether it has a byte of one of these classes.
    pub(crate) fn has(&self, classes: u8) -> bool {
        self.classes & classes != 0
    }
}
