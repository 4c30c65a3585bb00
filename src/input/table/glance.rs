//! A quick look at an xlsx file's raw sheet, for what would each take a whole pass of the XML reader.

use std::io::{self, Read};

use memchr::memmem;

use super::sheet_xml::SheetXml;

const CHUNK: u64 = 1 << 16;
/// Longer than any text that is looked for, which may straddle two chunks.
const OVERLAP: usize = 16;

/// False only if the sheet has none. True may be a false alarm, which costs nothing but time.
#[derive(Default)]
pub struct Glance {
    pub may_have_formulas: bool,
    pub may_have_merges: bool,
    pub may_hide_rows: bool,
    /// It has at least so many rows and values.
    pub rows: usize,
    pub values: usize,
}

impl Glance {
    /// What cannot be read here is left for the real reader to complain of.
    pub fn at(workbook: &[u8], sheet: &str) -> Self {
        let glance = SheetXml::open(workbook, sheet).and_then(|mut xml| Self::of(xml.text()?));
        glance.unwrap_or(Self {
            may_have_formulas: true,
            may_have_merges: true,
            may_hide_rows: true,
            ..Self::default()
        })
    }

    fn of(mut xml: impl Read) -> io::Result<Self> {
        let has = |bytes: &[u8], text: &str| memmem::find(bytes, text.as_bytes()).is_some();
        // An element's name may have the prefix of a namespace.
        let has_element =
            |bytes: &[u8], name: &str| ["<", ":"].iter().any(|start| has(bytes, &format!("{start}{name}")));
        // What ends within the overlap has been counted with the chunk before.
        let count_new = |bytes: &[u8], counted: usize, text: &str| {
            memmem::find_iter(&bytes[counted.saturating_sub(text.len() - 1)..], text).count()
        };
        let (mut glance, mut bytes, mut counted) = (Self::default(), Vec::new(), 0);
        while xml.by_ref().take(CHUNK).read_to_end(&mut bytes)? > 0 {
            glance.may_have_formulas |= has_element(&bytes, "f");
            glance.may_have_merges |= has_element(&bytes, "mergeCell");
            glance.may_hide_rows |= ["\"1", "\"t", "'"].iter().any(|yes| has(&bytes, &format!("hidden={yes}")));
            glance.values += ["</v>", "</is>"].map(|end| count_new(&bytes, counted, end)).iter().sum::<usize>();
            glance.rows += count_new(&bytes, counted, "</row>");
            bytes.drain(..bytes.len().saturating_sub(OVERLAP));
            counted = bytes.len();
        }
        Ok(glance)
    }
}

#[cfg(test)]
mod tests {
    use super::{CHUNK, Glance};

    fn found(xml: &str) -> [bool; 2] {
        let glance = Glance::of(xml.as_bytes()).unwrap();
        [glance.may_have_formulas, glance.may_have_merges]
    }

    #[test]
    fn an_element_is_found_wherever_a_chunk_ends() {
        for padding in CHUNK as usize - 30..CHUNK as usize {
            let start = format!("<x:worksheet>{}", " ".repeat(padding));
            assert_eq!(found(&format!("{start}<x:mergeCell ref=\"A1:B1\"/>")), [false, true]);
            assert_eq!(found(&format!("{start}<f>A1</f>")), [true, false]);
            let glance = Glance::of(format!("{start}<v>1</v><is>a</is></row><v>2</v></row>").as_bytes()).unwrap();
            assert_eq!([glance.rows, glance.values], [2, 3]);
        }
    }
}
