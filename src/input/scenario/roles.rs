//! Tells which of a scenario's tables a sheet holds.

use std::path::Path;

use super::vocabulary::{
    ACTUALS, FLEET, MODELS, ORDERS, ORDERS_ON_REQUEST, ROADS, SITES, SITES_ON_REQUEST, TERMS, WEIGHT,
};
use crate::input::table::{Field, Input, Row, SheetHead, Source, Table, header_score, lists, named_fields, plain};
use crate::input::{InputError, Problems};

struct Role {
    key: &'static str,
    fields: &'static [Field<'static>],
    /// A table must have one of these besides its required fields. Empty if it needs none.
    one_of: &'static [&'static str],
    sheet_names: &'static str,
}

const ROLES: [Role; 6] = [
    Role {
        key: "demand.orders",
        fields: &ORDERS,
        one_of: &[],
        sheet_names: "orders shipments transports cars auftrage bestellungen commandes pedidos 订单 运单",
    },
    Role {
        key: "network.sites",
        fields: &SITES,
        one_of: &["kind", "lat", "x"],
        sheet_names: "sites locations network standorte orte lieux emplacements ubicaciones sitios centros 站点 地点 网点",
    },
    Role {
        key: "sizes.models",
        fields: &MODELS,
        one_of: &["class", "length"],
        sheet_names: "models modelle modeles modelos 车型",
    },
    Role {
        key: "fleet",
        fields: &FLEET,
        one_of: &[],
        sheet_names: "vehicles fahrzeuge equipment 运力 fleet trucks carriers lkw lkws flotte fuhrpark camions camiones flota 车队 卡车 车辆",
    },
    Role {
        key: "network.distances",
        fields: &ROADS,
        one_of: &["km", "miles", "distance"],
        sheet_names: "distances distance distancematrix roads km miles entfernungen distanzen distancias 距离 里程",
    },
    Role {
        key: "network.hours",
        fields: &ROADS,
        one_of: &["hours"],
        sheet_names: "hours drivingtimes traveltimes fahrzeiten tempsdetrajet tiemposdeviaje 行驶时间",
    },
];

/// How much a sheet looks like a table.
#[derive(Clone, Copy)]
pub struct Likeness {
    /// The table's.
    pub key: &'static str,
    /// By its headers, by having all that it needs, and by its name.
    pub score: usize,
    pub is_complete: bool,
}

impl Role {
    fn likeness(&self, sheet: &SheetHead) -> Option<Likeness> {
        const ENOUGH_FIELDS: usize = 3;
        let headers = sheet.rows.iter().map(|row| named_fields(row, self.fields, &Source::default()));
        let named = headers.max_by_key(Vec::len)?;
        let has = |name: &str| named.iter().any(|field| field.name == name);
        let is_complete = self.fields.iter().all(|field| !field.is_required || has(field.name))
            && (self.one_of.is_empty() || self.one_of.iter().any(|name| has(name)));
        let has_its_name = lists(self.sheet_names, &plain(&sheet.name));
        let score = named.len() + 3 * usize::from(is_complete) + 2 * usize::from(has_its_name);
        (is_complete || has_its_name || named.len() >= ENOUGH_FIELDS).then_some(Likeness {
            key: self.key,
            score,
            is_complete,
        })
    }
}

/// The table that a sheet is most like, if it is like any.
pub fn role_of(sheet: &SheetHead) -> Option<Likeness> {
    ROLES.iter().rev().filter_map(|role| role.likeness(sheet)).max_by_key(|likeness| likeness.score)
}

pub fn table_in(sheet: &SheetHead) -> Option<&'static str> {
    role_of(sheet).map(|role| role.key)
}

/// The table that a file of its own is most like, by its headers and its name.
pub fn role_of_table(input: Input) -> Result<Option<&'static str>, InputError> {
    let score = |row: &Row| ROLES.iter().map(|role| header_score(row, role.fields, input.source)).max().unwrap_or(0);
    let table = Table::read(input, &score, &mut Problems::default())?;
    let name = Path::new(input.name).file_stem().unwrap_or_default().to_string_lossy().into();
    Ok(table_in(&SheetHead { name, is_hidden: false, rows: vec![table.header] }))
}

/// The names of the fields that the columns of a table may be.
pub fn fields_of(key: &str) -> Vec<&'static str> {
    let own = ROLES.iter().filter(|role| role.key == key).flat_map(|role| role.fields).map(|field| field.name);
    let mut names: Vec<&str> = own.collect();
    names.extend(["demand.orders", "sizes.models"].contains(&key).then_some(WEIGHT.name));
    names.extend(
        ORDERS_ON_REQUEST
            .iter()
            .chain(&TERMS)
            .chain(&ACTUALS)
            .map(|field| field.name)
            .filter(|_| key == "demand.orders"),
    );
    names.extend(SITES_ON_REQUEST.iter().map(|field| field.name).filter(|_| key == "network.sites"));
    names
}
