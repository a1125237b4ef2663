//! The writer of OpenAIRE 4 and DataCite.

use std::io::{self, Write};

use offprint_crosswalk::resource::{Occasion, ResourceFormat};
use offprint_model::Record;
use offprint_syntax::{Losses, Rendered, Stream, xml_output};

use super::target::{Gaps, Target};

pub(super) struct RenderedResource {
    xml: Option<Rendered>,
    gaps: Option<Gaps>,
}

impl Target for ResourceFormat {
    type Rendered = RenderedResource;
    type Stream<W: Write> = Stream<W>;

    fn render(&self, record: &Record, losses: &mut Losses) -> RenderedResource {
        let resource = Self::write(*self, &record.set, Occasion::default(), losses);
        let is_writable = resource.xml.is_some();
        let gaps = (!resource.missing.is_empty()).then(|| Gaps {
            finding: self.finding(record, &resource.missing, is_writable),
            elements: resource.missing,
            is_writable,
        });
        let with_header = |xml| xml_output::record(xml, record.header.clone());
        RenderedResource {
            xml: resource.xml.map(with_header),
            gaps,
        }
    }

    fn take_gaps(rendered: &mut RenderedResource) -> Option<Gaps> {
        rendered.gaps.take()
    }

    fn open<W: Write>(&self, out: W) -> Stream<W> {
        xml_output::stream(out)
    }

    fn write<W: Write>(stream: &mut Stream<W>, record: RenderedResource) -> io::Result<()> {
        record.xml.map_or(Ok(()), |xml| stream.write(xml))
    }

    fn finish<W: Write>(stream: Stream<W>) -> io::Result<Losses> {
        stream.finish()
    }
}
