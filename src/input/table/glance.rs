//! A quick look at an xlsx file's raw sheets, for what would each take a whole pass of the XML reader.

use std::io::{self, Cursor, Read};

use memchr::memmem;

const CHUNK: u64 = 1 << 16;
/// Longer than any text that is looked for, which may straddle two chunks.
const OVERLAP: usize = 16;

/// False only if no sheet has any. True may be a false alarm, which costs nothing but time.
#[derive(Default)]
pub struct Glance {
    pub may_have_formulas: bool,
    pub may_have_merges: bool,
}

impl Glance {
    /// What cannot be read here is left for the real reader to complain of.
    pub fn at(workbook: &[u8]) -> Self {
        Self::try_at(workbook).unwrap_or(Self { may_have_formulas: true, may_have_merges: true })
    }

    fn try_at(workbook: &[u8]) -> io::Result<Self> {
        let (mut archive, mut glance) = (zip::ZipArchive::new(Cursor::new(workbook))?, Self::default());
        for index in 0..archive.len() {
            glance.add(archive.by_index(index)?)?;
        }
        Ok(glance)
    }

    fn add(&mut self, mut part: impl Read) -> io::Result<()> {
        let has = |bytes: &[u8], text: &str| memmem::find(bytes, text.as_bytes()).is_some();
        // An element's name may have the prefix of a namespace.
        let has_element =
            |bytes: &[u8], name: &str| ["<", ":"].iter().any(|start| has(bytes, &format!("{start}{name}")));
        let mut bytes = Vec::new();
        part.by_ref().take(CHUNK).read_to_end(&mut bytes)?;
        let mut has_more = has_element(&bytes, "worksheet");
        while has_more {
            self.may_have_formulas |= has_element(&bytes, "f");
            self.may_have_merges |= has_element(&bytes, "mergeCell");
            bytes.drain(..bytes.len().saturating_sub(OVERLAP));
            has_more = part.by_ref().take(CHUNK).read_to_end(&mut bytes)? > 0;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::{CHUNK, Glance};

    fn found(xml: &str) -> [bool; 2] {
        let mut glance = Glance::default();
        glance.add(xml.as_bytes()).unwrap();
        [glance.may_have_formulas, glance.may_have_merges]
    }

    #[test]
    fn an_element_is_found_wherever_a_chunk_ends_and_only_in_a_sheet() {
        for padding in CHUNK as usize - 30..CHUNK as usize {
            let start = format!("<x:worksheet>{}", " ".repeat(padding));
            assert_eq!(found(&format!("{start}<x:mergeCell ref=\"A1:B1\"/>")), [false, true]);
            assert_eq!(found(&format!("{start}<f>A1</f>")), [true, false]);
        }
        assert_eq!(found("<styleSheet><fonts/></styleSheet>"), [false, false]);
    }
}
