//! What calamine does not pass on of an xlsx file: a sheet's raw XML, and the rows that it hides.

use std::collections::BTreeSet;
use std::io::{self, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

pub struct SheetXml<'b> {
    archive: ZipArchive<Cursor<&'b [u8]>>,
    /// The sheet's place in the archive.
    index: usize,
}

impl<'b> SheetXml<'b> {
    pub fn open(workbook: &'b [u8], sheet: &str) -> io::Result<Self> {
        let mut archive = ZipArchive::new(Cursor::new(workbook))?;
        let mut look_up = |part: &str, element: &str, [key, value]: [&str; 2], wanted: &str| {
            let mut found = None;
            for_each_element(archive.by_index(index_of(&archive, part)?)?, element, |start| {
                if attribute(start, key).is_some_and(|own| own == value) {
                    found = attribute(start, wanted);
                }
            })?;
            found.ok_or(io::Error::from(io::ErrorKind::NotFound))
        };
        let id = look_up("/workbook.xml", "sheet", ["name", sheet], "id")?;
        let path = look_up("/workbook.xml.rels", "Relationship", ["Id", &id], "Target")?;
        Ok(Self { index: index_of(&archive, &format!("/{}", path.trim_start_matches('/')))?, archive })
    }

    pub fn text(&mut self) -> io::Result<impl Read> {
        Ok(self.archive.by_index(self.index)?)
    }

    /// Those that a filter or the user has hidden, counted from 1.
    pub fn hidden_lines(&mut self) -> io::Result<BTreeSet<usize>> {
        let (mut hidden, mut line) = (BTreeSet::new(), 0);
        for_each_element(self.text()?, "row", |row| {
            line = attribute(row, "r").and_then(|number| number.parse().ok()).unwrap_or(line + 1);
            if attribute(row, "hidden").is_some_and(|flag| flag == "1" || flag == "true") {
                hidden.insert(line);
            }
        })?;
        Ok(hidden)
    }
}

/// Of the part whose path ends so. Writers differ in the case and the slashes of their paths.
fn index_of(archive: &ZipArchive<Cursor<&[u8]>>, ending: &str) -> io::Result<usize> {
    let fits = |path: &str| format!("/{}", path.replace('\\', "/")).to_lowercase().ends_with(&ending.to_lowercase());
    let place = archive.file_names().position(|path| path.is_ok_and(|path| fits(&path)));
    place.ok_or(io::ErrorKind::NotFound.into())
}

fn for_each_element(xml: impl Read, name: &str, mut visit: impl FnMut(&BytesStart)) -> io::Result<()> {
    let (mut reader, mut buffer) = (Reader::from_reader(BufReader::new(xml)), Vec::new());
    loop {
        match reader.read_event_into(&mut buffer).map_err(io::Error::other)? {
            Event::Start(start) | Event::Empty(start) if start.local_name().into_inner() == name => visit(&start),
            Event::Eof => return Ok(()),
            _ => {}
        }
        buffer.clear();
    }
}

fn attribute(start: &BytesStart, name: &str) -> Option<String> {
    let found = start.attributes().flatten().find(|attribute| attribute.key.local_name().into_inner() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into())
}
