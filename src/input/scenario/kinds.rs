//! Whether a site is a warehouse or a DC: by a key, or by the table's word for it.

use std::collections::BTreeMap;

use crate::input::table::{Heading, lists, plain};
use crate::model::SiteKind::{self, Dc, Warehouse};

/// How firmly a site's kind is known, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// Nothing says, and the orders must show.
    Unknown,
    /// By a word for a place that may send cars or receive them, such as a port.
    Open,
    /// By a word such as plant or dealer.
    Usual,
    /// By a key, or by carhaul's own word for the kind.
    Stated,
}

/// The words that give one kind with one certainty.
struct Words {
    kind: SiteKind,
    certainty: Certainty,
    /// In the form of [`plain`].
    list: &'static str,
}

const WORDS: [Words; 6] = [
    Words { kind: Warehouse, certainty: Certainty::Stated, list: "warehouse plantwarehouse wh 仓库" },
    Words {
        kind: Dc,
        certainty: Certainty::Stated,
        list: "dc distributioncentre distributioncenter vdc verteilzentrum 配送中心",
    },
    Words {
        kind: Warehouse,
        certainty: Certainty::Usual,
        list: "plant factory depot werk werkslager fabrik usine fabrica planta 工厂 主机厂",
    },
    Words {
        kind: Dc,
        certainty: Certainty::Usual,
        list: "dealer dealership retailer handler haendler autohaus concession concessionnaire concesionario 经销商 4s店 \
               centrededistribution centrodedistribucion distributionszentrum 分拨中心",
    },
    Words {
        kind: Warehouse,
        certainty: Certainty::Open,
        list: "port seaport harbour harbor hafen seehafen puerto entrepot almacen 港口 港 码头",
    },
    Words {
        kind: Dc,
        certainty: Certainty::Open,
        list: "compound yard hub pdi vpc customer lagerplatz umschlagplatz autoterminal kunde parc campa cliente 堆场 中转库",
    },
];

/// Also of a phrase such as "Import port", if all its known words agree.
fn by_word(text: &str) -> Option<(SiteKind, Certainty)> {
    let find =
        |word: &str| WORDS.iter().find(|words| lists(words.list, word)).map(|words| (words.kind, words.certainty));
    find(&plain(text)).or_else(|| {
        let kinds: Vec<SiteKind> = Heading::new(text).words.iter().filter_map(|word| Some(find(word)?.0)).collect();
        kinds.first().filter(|first| kinds.iter().all(|kind| kind == *first)).map(|&kind| (kind, Certainty::Open))
    })
}

/// `stated` gives kinds by a site's id or by the table's word, and the id wins.
pub fn kind_of(id: &str, word: Option<&str>, stated: &BTreeMap<String, SiteKind>) -> Option<(SiteKind, Certainty)> {
    let by_key = |name: &str| {
        let alike = || stated.iter().find(|entry| is_key_for(entry.0, name)).map(|entry| entry.1);
        stated.get(name).or_else(alike).map(|&kind| (kind, Certainty::Stated))
    };
    by_key(id).or_else(|| by_key(word?)).or_else(|| by_word(word?))
}

pub fn is_key_for(key: &str, name: &str) -> bool {
    crate::input::text::caseless(key) == crate::input::text::caseless(name)
}
