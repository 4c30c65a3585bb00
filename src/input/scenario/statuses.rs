//! Unused columns which say that some rows should not count, as the status of a cancelled order does.
//!
//! Such a column goes by any name, but what it holds is much the same everywhere. No row is dropped on that evidence
//! alone: the user hears of the column, and of the key that drops its rows.

use crate::input::table::{Categories, Cell, Column, DROP, Heading, Input, KEEP, Table, is_no_date, lists, yes_or_no};
use crate::input::{Message, Problems};
use crate::words::counted;

/// What marks a table's row as one that may not count. Each list has spaces between its entries, in plain form.
pub struct Signs {
    /// Starts of a word, or of a whole value, that put a row out of use.
    ended: &'static str,
    /// Whole words that do, and are too short to be starts.
    codes: &'static str,
    /// Headers, less their [`FILLERS`], of a column whose "no" puts a row out of use.
    in_use: &'static str,
    /// Values that give a row's work to somebody else.
    others: &'static str,
    /// What is done with such a row as things stand.
    consequence: &'static str,
}

pub const OF_ORDERS: Signs = Signs {
    ended: "cancel void delet reject withdrawn abort scrap duplicate onhold blocked storn geloscht losch abgelehnt \
            abgesagt absage gesperrt liefersperre deliveryblock annul supprim refus bloque anulad rechaz elimin \
            取消 作废 删除 撤销 冻结",
    codes: "canc cncl cnl cxl cxld hold loekz baja",
    in_use: "active valid aktiv gultig actif activo 有效",
    others: "rail train bahn schiene ferroviaire tren ferrocarril barge binnenschiff ship schiff sea vessel roro \
             customercollection customerpickup selbstabholung selbstabholer 铁路 水运 水路 海运 自提",
    consequence: "their cars are carried by road like all others",
};

pub const OF_TRUCKS: Signs = Signs {
    ended: "sold scrap retired dispos decommission deregist inactiv outofservice notinservice offroad offtheroad \
            offhire offfleet returned writtenoff writeoff totaled laidup unavailable delet verkauf stillgel abgemeldet \
            ausgemustert verschrott inaktiv ausserbetrieb ausserdienst vendu horsservice inactif reforme vendido \
            fueradeservicio debaja desguaz 已售 出售 报废 停用 停运",
    codes: "vor oos sorn baja",
    in_use: "active inservice inuse infleet available operational aktiv einsatzbereit actif enservice activo 在用 启用",
    others: "subcontractor subcontracted subbie thirdparty fremd subunternehmer soustraitant subcontratado 外协",
    consequence: "they count as your own carriers at work",
};

pub const OF_SITES: Signs = Signs {
    ended: "closed inactiv delet terminated geschlossen inaktiv stillgel inactif cerrad 关闭 停用",
    codes: "ferme fermee",
    in_use: "active inuse aktiv actif activo 在用 启用",
    others: "",
    consequence: "those sites get generated cars like all others",
};

const NEGATIONS: &str = "not no non never nicht kein released lifted";
/// Words of a header that leave it about the row as a whole, as those of "GPS Active" do not.
const FILLERS: &str = "is ist flag ind indicator y n yn status record order truck vehicle site currently still";
/// A status in codes, such as 10 and 90, shows nothing of what they mean.
const STATUS_HEADERS: &str = "status orderstatus jobstatus statuscode auftragsstatus truckstatus vehiclestatus statut \
                              etat 状态 订单状态 车辆状态";
/// What a column that tells roads from other ways to go says of the former.
const OWN_WORK: &str = "road truck lorry own owned lkw strasse eigen route camion propre carretera propio 公路 自有";

fn starts_with_any(text: &str, starts: &str) -> bool {
    // Chinese has no spaces to show where a word starts.
    let is_within = |start: &str| !start.is_ascii() && text.contains(start) && !text.contains(['未', '不']);
    starts.split_whitespace().any(|start| text.starts_with(start) || is_within(start))
}

/// Whether the text as a whole, or one of its words, is in a list.
fn has_word_of(text: &str, list: &str) -> bool {
    let text = Heading::new(text);
    lists(list, &text.plain) || text.words.iter().any(|word| lists(list, word))
}

impl Signs {
    fn says_ended(&self, text: &Heading) -> bool {
        // In "hold keys at gate", the word is no code.
        let is_a_code =
            |word: &String| lists(self.codes, word) && (text.words.len() <= 2 || text.words.last() == Some(word));
        let has_the_word = |word: &String| starts_with_any(word, self.ended) || is_a_code(word);
        let is_negated = text.words.iter().any(|word| lists(NEGATIONS, word));
        starts_with_any(&text.plain, self.ended) || text.words.iter().any(has_the_word) && !is_negated
    }

    /// The values of a column that put a row in doubt.
    fn doubtful<'c>(&self, header: &Heading, counts: &'c Categories) -> Vec<&'c str> {
        /// A longer value is a remark, which may speak of anything.
        const MOST_WORDS: usize = 4;
        let values_that = |test: &dyn Fn(&str) -> bool| -> Vec<&'c str> {
            counts.keys().map(AsRef::as_ref).filter(|value| test(value)).collect()
        };
        let mut doubtful = values_that(&|value| {
            let value = Heading::new(value);
            value.words.len() <= MOST_WORDS && self.says_ended(&value)
        });
        if counts.keys().any(|value| has_word_of(value, OWN_WORK)) {
            doubtful.extend(values_that(&|value| has_word_of(value, self.others)));
        }
        let subject: String = header.words.iter().map(String::as_str).filter(|word| !lists(FILLERS, word)).collect();
        if doubtful.is_empty() && lists(self.in_use, subject.trim_start_matches("是否")) {
            doubtful = values_that(&|value| yes_or_no(value) == Some(false));
        }
        doubtful
    }
}

/// Warns of each unused column by which some rows may not be meant to count.
pub fn warn(table: &Table, input: Input, signs: &Signs, problems: &mut Problems) {
    for column in table.unused_columns() {
        let dropped = table.listed_for(&input.source.drop_rows, column.index);
        let is_settled = table.listed_for(&input.source.keep_rows, column.index).is_some()
            || dropped.is_some_and(<[String]>::is_empty);
        if is_settled {
            continue;
        }
        let doubt = by_flag(&column, input, signs)
            .or_else(|| by_values(&column, input, signs, dropped.unwrap_or_default()))
            .or_else(|| by_codes(&column, input).filter(|_| dropped.is_none()));
        if let Some(doubt) = doubt {
            let (place, header) = (table.place(&table.header), &column.heading.text);
            let warning = doubt.after(format!("{place}: the column {header:?} is not used, but "));
            // Such rows often lack what the others have, and so this may explain an error.
            problems.hint(warning.clone());
            problems.notice(warning);
        }
    }
}

/// `dropped` are the values that the user has listed already.
fn by_values(column: &Column, input: Input, signs: &Signs, dropped: &[String]) -> Option<Message> {
    let counts = column.few_values()?;
    let doubtful = signs.doubtful(column.heading, &counts);
    let rows: usize = doubtful.iter().map(|&value| counts[value]).sum();
    let all: Vec<&str> = dropped.iter().map(String::as_str).chain(doubtful.iter().copied()).collect();
    let values = doubtful.iter().map(|value| format!("{value:?}")).collect::<Vec<_>>().join(" or ");
    (rows > 0).then(|| {
        let mend = input.selecting(DROP, &column.heading.text, &all);
        mend.after(format!(
            "it has {values} in {}, and {}. To leave them out, ",
            counted(rows, "row"),
            signs.consequence
        ))
    })
}

/// A column such as "Cancelled on" or "Sold?", which only some rows have filled in.
fn by_flag(column: &Column, input: Input, signs: &Signs) -> Option<Message> {
    if !signs.says_ended(column.heading) {
        return None;
    }
    let is_unset = |cell: &&Cell| cell.is_blank() || is_no_date(cell) || yes_or_no(&cell.text()) == Some(false);
    let mut unset: Vec<_> = column.cells().filter(is_unset).map(Cell::text).collect();
    let rows = column.cells().count() - unset.len();
    unset.sort_unstable();
    unset.dedup();
    (rows > 0 && !unset.is_empty()).then(|| {
        let mend = input.selecting(KEEP, &column.heading.text, &unset);
        mend.after(format!("it marks {}, and {}. To leave them out, ", counted(rows, "row"), signs.consequence))
    })
}

fn by_codes(column: &Column, input: Input) -> Option<Message> {
    const LONGEST_CODE: usize = 3;
    let counts = column.few_values().filter(|_| lists(STATUS_HEADERS, &column.heading.plain))?;
    let are_codes = counts.len() > 1 && counts.keys().all(|value| value.is_ascii() && value.len() <= LONGEST_CODE);
    let rarest = counts.iter().min_by_key(|count| count.1).filter(|_| are_codes)?.0;
    let codes: Vec<_> = counts.keys().collect();
    let mend = input.selecting(DROP, &column.heading.text, &[rarest]);
    Some(mend.after(format!(
        "it has the codes {codes:?}, and every row is read. If {rarest:?}, say, marks rows that should not count, "
    )))
}
