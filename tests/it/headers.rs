//! Which column is taken for what.

use crate::support::{Project, assert_mentions};

#[test]
fn german_french_spanish_and_chinese_headers_are_known() {
    let project = Project::with_orders(&[]);
    for (sites, orders, class) in [
        (
            "Standort;Typ;Breitengrad;Längengrad",
            "Fahrgestellnummer;Auftragsdatum;Von;Ziel;Klasse;Liefertermin;Menge",
            "groß",
        ),
        (
            "Site;Type;Latitude;Longitude",
            "N° de commande;Date de commande;Départ;Arrivée;Gabarit;Échéance;Quantité",
            "grand",
        ),
        (
            "Ubicacion;Tipo;Latitud;Longitud",
            "Bastidor;Fecha de pedido;Origen;Destino;Tamaño;Fecha límite;Cantidad",
            "Grande",
        ),
        ("站点名称;类型;纬度;经度", "车架号;订单日期;发货地;收货地;级别;承诺日期;台数", "大型"),
    ] {
        project.write("sites.csv", format!("{sites}\nW;warehouse;50;10\nA;dc;51;10\n"));
        let table = format!("{orders}\nv;2027-03-01;W;A;{class};2027-03-04 12:00;1\n");
        let cars = project.cars(table, "", &["car", "from", "to", "class", "promised_at"]);
        assert_eq!(cars, ["v W A large 2027-03-04T12:00:00"], "{orders}");
        assert_eq!(project.warnings(), "");
    }
}

#[test]
fn a_column_that_is_named_exactly_wins_over_its_lookalike() {
    let orders = "id,ready_at,from,Drop_Point,DropPoint,class\na,2027-03-01,W,A,B,small\n";
    let project = Project::with_orders(&[]);
    assert_eq!(project.cars(orders, "demand.orders.columns.to=Drop_Point", &["to"]), ["A"]);
    assert_eq!(project.cars(orders, "demand.orders.columns.to=DropPoint", &["to"]), ["B"]);
}

#[test]
fn values_settle_which_of_two_columns_is_meant() {
    let project = Project::with_orders(&[]);
    let twice = "VIN,Order No,ready_at,from,to,class\nv,1,2027-03-01,W,A,small\nv,2,2027-03-03,A,B,small\n";
    assert_eq!(project.cars(twice, "", &["car"]), ["1", "2"]);
    assert_mentions(&project.warnings(), &["ids are from \"Order No\""]);
    let ends = "id,ready_at,Origin City,Origin Name,to,class\na,2027-03-01,Wolfsburg,W,A,small\n";
    assert_eq!(project.cars(ends, "", &["from"]), ["W"]);
}

#[test]
fn the_promise_is_not_the_day_of_delivery() {
    let project = Project::with_orders(&[]);
    let orders =
        |headers: &str| format!("id,ready_at,from,to,class,{headers}\na,2027-03-01,W,A,small,2027-03-02,2027-03-05\n");
    assert_eq!(project.cars(orders("Delivery Date,SLA Date"), "", &["promised_at"]), ["2027-03-05T23:59:59"]);
    assert_eq!(
        project.cars(orders("Actual Delivery,Value (EUR)").replace("2027-03-05", "35000"), "", &["promised_at"]),
        ["2027-03-08T00:00:00"]
    );
    assert_eq!(project.warnings(), "");
}

#[test]
fn a_date_and_a_time_in_two_columns_are_one_moment() {
    let project = Project::with_orders(&[]);
    for headers in ["Date,Time,Due,Time", "Ready Date,Ready Time,Due Date,Due Time", "Datum,Uhrzeit,Termin,Terminzeit"]
    {
        let orders = format!("id,from,to,class,{headers}\na,W,A,small,2027-03-01,14:30,2027-03-04,9:00 AM\n");
        let cars = project.cars(orders, "", &["ready_at", "promised_at", "delivered_at"]);
        assert_eq!(cars, ["2027-03-01T14:30:00 2027-03-04T09:00:00 2027-03-02T10:00:00"], "{headers}");
    }
    let apart = "id,Gate time,from,to,class,ready_at\na,14:30,W,A,small,2027-03-01\n";
    assert_eq!(project.cars(apart, "", &["ready_at"]), ["2027-03-01T00:00:00"]);
    assert_mentions(&project.warnings(), &["\"Gate time\" is not used. If it is ready_time"]);
}

#[test]
fn a_models_table_may_have_its_own_classes_no_widths_and_unused_faults() {
    let project = Project::with_orders(&[]);
    let orders = "id,ready_at,from,to,model\na,2027-03-01,W,A,Mini\nb,2027-03-01,W,A,Maxi\n";
    for (models, setting) in [
        ("Model,Class,Länge (m),Höhe (mm)\nMini,Hatchback,3.9,1400\nMaxi,SUV,4.5,1900\nBus,Bus,,\n", ""),
        ("Model,Class,Length\nMini,large,3900\nMaxi,small,5200\nNew,small,9999\n", "sizes.models.columns.class=none"),
    ] {
        project.write("models.csv", models);
        assert_eq!(project.cars(orders, &format!("sizes.models=models.csv {setting}"), &["class"]), ["small", "large"]);
    }
    project.write("models.csv", "Model,Length\nMini,3900\nMaxi,9999\n");
    let message = project.fail("run . --set sizes.models=models.csv");
    assert_mentions(
        &message,
        &["orders.csv:3", "\"Maxi\" has no class", "models.csv:3: Length: 9999 stands for no length"],
    );
}

#[test]
fn a_less_usual_header_over_other_things_is_passed_over() {
    let project = Project::with_orders(&[]);
    for (header, value) in [("SLA", "Gold"), ("SLA (days)", "3"), ("Available", "Y"), ("Menge (kg)", "1450")] {
        let orders = format!("id,from,to,class,Order Date,{header}\na,W,A,small,2027-03-01 06:00,{value}\n");
        let cars = project.cars(orders, "", &["ready_at", "promised_at"]);
        assert_eq!(cars, ["2027-03-01T06:00:00 2027-03-08T06:00:00"], "{header}");
        assert_eq!(project.warnings().contains("holds no dates"), header != "Menge (kg)", "{header}");
    }
}

#[test]
fn no_column_of_dates_is_left_unused_in_silence() {
    let project = Project::with_orders(&[]);
    let orders =
        |header: &str| format!("id,from,to,class,Order Date,{header}\na,W,A,small,2027-03-01,2027-03-04 12:00\n");
    for header in ["Required By", "Target Delivery Date", "Lieferdatum (Soll)", "要求到店日期"] {
        assert_eq!(project.cars(orders(header), "", &["promised_at"]), ["2027-03-04T12:00:00"], "{header}");
    }
    for (header, mend) in
        [("ETA", "columns.promised_at=ETA"), ("Ready for Pickup", "columns.ready_at=Ready for Pickup")]
    {
        project.cars(orders(header), "", &[]);
        assert_mentions(&project.warnings(), &[mend]);
    }
}

#[test]
fn a_tables_name_or_a_pivots_sum_before_a_header_is_no_part_of_it() {
    let project = Project::with_orders(&[]);
    for headers in [
        "Order[No],Order[Ready],Order[From],Order[To],Cars[Size],Cars[Qty]",
        "Jobs[Order No],Jobs[Ready],Jobs[From],Jobs[To],Jobs[Size],Sum of Qty",
        "o.id,o.ready_at,o.from,o.to,o.class,o.count",
        "Order.No,Ready.Date,From,To,Size,Summe von Menge",
    ] {
        let stated = if headers.starts_with("Order[") { "demand.orders.columns.id=Order[No]" } else { "" };
        let cars = project.cars(format!("{headers}\na,2027-03-01,W,B,large,2\n"), stated, &["car", "to", "class"]);
        assert_eq!(cars, ["a#1 B large", "a#2 B large"], "{headers}");
        assert_eq!(project.warnings(), "");
    }
}
