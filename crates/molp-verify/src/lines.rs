//! A result in JSON Lines, as the JSON document that says the same.
//!
//! Its records name each other by `id`, and the document by place in a list. Several shards may
//! follow one another, each with the same head and its own end.

use std::collections::{BTreeMap, HashMap};

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::Error;

/// Each kind of record that is an item of a list, and that list's key.
const LISTS: [(&str, &str); 9] = [
    ("vertex", "vertices"),
    ("edge", "edges"),
    ("ray", "rays"),
    ("face", "faces"),
    ("direction", "directions"),
    ("facet", "facets"),
    ("hint", "hints"),
    ("point", "points"),
    ("segment", "segments"),
];

type Record = Map<String, Value>;

/// What a record is, and its name if it has one.
#[derive(Deserialize)]
struct Tag {
    kind: String,
    id: Option<Value>,
}

/// Whether a result starts with the head of JSON Lines.
pub fn has_head(result: &[u8]) -> bool {
    let first = lines(result).next().and_then(|(_, line)| serde_json::from_slice(line).ok());
    first.is_some_and(|tag: Tag| tag.kind == "head")
}

/// The document. All else that can be wrong with the records is left for its reader to find.
pub fn document(result: &[u8]) -> Result<Vec<u8>, Error> {
    let Outline { mut fields, places } = Outline::of(result)?;
    let is_stopped = fields.get("status").is_some_and(|status| status == "stopped");
    let (mut lists, mut dangling_edges) = (BTreeMap::<&str, Vec<u8>>::new(), 0);
    for (number, line) in lines(result) {
        let mut record: Record = parse(number, line)?;
        let kind = record.remove("kind").unwrap_or_default();
        let Some(&(kind, key)) = LISTS.iter().find(|(known, _)| kind == *known) else { continue };
        match places.item(kind, record) {
            Ok(item) => {
                let list = lists.entry(key).or_default();
                list.extend((!list.is_empty()).then_some(b','));
                serde_json::to_writer(list, &item)?;
            }
            // A reverse search writes an edge before it has reached the far end.
            Err(_) if kind == "edge" && is_stopped => dangling_edges += 1,
            Err(fault) => return Err(Error::Malformed(format!("line {number} {fault}"))),
        }
    }
    if let Some(count) = fields.get_mut("counts").and_then(|counts| counts.get_mut("edges"))
        && let Some(rest) = count.as_u64().and_then(|count| count.checked_sub(dangling_edges))
    {
        *count = rest.into();
    }
    if !lists.is_empty() {
        lists.entry("vertices").or_default();
    }

    // The lists go before the closing brace.
    let mut document = serde_json::to_vec(&fields)?;
    document.pop();
    for (key, items) in lists {
        document.extend(format!(",\"{key}\":[").bytes().chain(items).chain([b']']));
    }
    document.push(b'}');
    Ok(document)
}

/// What must be known before the items are read.
struct Outline {
    /// Those of the head and of the last end.
    fields: Record,
    places: Places,
}

impl Outline {
    fn of(result: &[u8]) -> Result<Self, Error> {
        let (mut head, mut end) = (None::<Record>, Record::new());
        let (mut places, mut is_open) = (Places::default(), false);
        for (number, line) in lines(result) {
            let Tag { kind, id } = parse(number, line)?;
            let fault = |fault: &str| Err(Error::Malformed(format!("line {number} {fault}")));
            match (&*kind, is_open) {
                ("head", true) => return fault("starts a shard, but the one before has no `end`"),
                ("head", false) => {
                    let this: Record = parse(number, line)?;
                    if *head.get_or_insert_with(|| this.clone()) != this {
                        return fault("starts a shard of another result");
                    }
                    is_open = true;
                }
                (_, false) => return fault("follows the `end` record"),
                ("end", true) => (end, is_open) = (parse(number, line)?, false),
                ("vertex", true) => places.vertices.add(id),
                ("direction", true) => places.directions.add(id),
                _ => {}
            }
        }
        match head.filter(|_| !is_open) {
            Some(head) => Ok(Self { fields: end.into_iter().chain(head).collect(), places }),
            None => Err(Error::Malformed(CUT_SHORT.into())),
        }
    }
}

const CUT_SHORT: &str = "it has no `end` record, so it was cut short or is still being written";

/// The place of each record of one kind among those of its kind, by its `id`.
#[derive(Default)]
struct Numbering {
    places: HashMap<Value, usize>,
    count: usize,
}

impl Numbering {
    fn add(&mut self, id: Option<Value>) {
        self.places.extend(id.map(|id| (id, self.count)));
        self.count += 1;
    }

    /// Puts its place for an `id`, or for each in a list.
    fn renumber(&self, what: &str, ids: &mut Value) -> Result<(), String> {
        if let Value::Array(ids) = ids {
            return ids.iter_mut().try_for_each(|id| self.renumber(what, id));
        }
        let place = self.places.get(ids);
        *ids = (*place.ok_or_else(|| format!("names {what} {ids}, which is not listed"))?).into();
        Ok(())
    }
}

#[derive(Default)]
struct Places {
    vertices: Numbering,
    directions: Numbering,
}

impl Places {
    /// A record as its list has it.
    fn item(&self, kind: &str, mut record: Record) -> Result<Value, String> {
        for (key, ids) in &mut record {
            match key.as_str() {
                "from" | "to" | "vertices" => self.vertices.renumber("vertex", ids)?,
                "directions" => self.directions.renumber("direction", ids)?,
                _ => {}
            }
        }
        Ok(match kind {
            "edge" => ["from", "to"].into_iter().filter_map(|end| record.remove(end)).collect(),
            _ => record.into(),
        })
    }
}

/// The lines that are not blank, each with its number.
fn lines(result: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let numbered = (1..).zip(result.split(|&byte| byte == b'\n'));
    numbered.filter(|(_, line)| !line.trim_ascii().is_empty())
}

fn parse<'a, T: Deserialize<'a>>(number: usize, line: &'a [u8]) -> Result<T, Error> {
    serde_json::from_slice(line).map_err(|error| match error.is_eof() {
        true => Error::Malformed(format!("line {number} was cut short")),
        false => Error::Malformed(format!("{} at line {number}", unplaced(&error.to_string()))),
    })
}

/// A message of `serde_json` without its line and column, where those are not the file's.
pub fn unplaced(message: &str) -> &str {
    let is_place = |place: &str| place.contains(" column ");
    message.rsplit_once(" at line ").filter(|(_, place)| is_place(place)).map_or(message, |m| m.0)
}
