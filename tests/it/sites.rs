//! The kinds of sites, and their names.

use crate::support::{Project, assert_mentions, column, text};

const ORDERS: &str = "id,ready_at,from,to,class\na,2027-03-01,W,A,small\nb,2027-03-02,A,B,small\n";

fn sites([w, a, b]: [&str; 3]) -> String {
    format!("id,kind,x,y\nW,{w},0,0\nA,{a},120,0\nB,{b},120,160\n")
}

#[test]
fn the_trades_words_give_the_kind_and_a_key_gives_the_rest() {
    let project = Project::with_orders(&[]);
    let demands = |sites: String, keys: &str| project.write("sites.csv", sites).cars(ORDERS, keys, &["demand"]);
    for words in [["Port", "Compound", "Yard"], ["Hafen", "Händler", "Lagerplatz"], ["Import port", "campa", "经销商"]]
    {
        assert_eq!(demands(sites(words), ""), ["outbound", "transfer"], "{words:?}");
    }
    assert_eq!(demands(sites(["Port", "Port", "dc"]), "network.kinds.A=dc"), ["outbound", "transfer"]);
    let message = project.write("sites.csv", sites(["Plant", "Railhead", "Railhead"])).fail("run .");
    assert_mentions(&message, &["sites.csv:3", "--set network.kinds.Railhead=dc", "2 in all"]);
    assert_eq!(project.cars(ORDERS, "network.kinds.Railhead=warehouse", &["demand"]), ["outbound", "outbound"]);
    assert_mentions(&project.fail("run . --set network.kinds.Railhed=dc"), &["did you mean \"Railhead\""]);

    let bare = "id,x,y\nW,0,0\nA,120,0\nB,120,160\n";
    assert_mentions(&project.write("sites.csv", bare).fail("run ."), &["--set network.kinds.W=warehouse"]);
    assert_eq!(demands(bare.into(), "network.kinds.W=warehouse"), ["outbound", "transfer"]);
}

#[test]
fn init_lets_the_orders_overrule_a_word_and_settle_an_unknown_one() {
    let project =
        Project::with_orders(&["a,2027-03-01,W,A,small,20", "b,2027-03-02,W,B,small,20", "c,2027-03-03,A,B,small,1"]);
    for (folder, words) in [("flipped", ["Compound", "Port", "Dealer"]), ("unknown", ["Z1", "Z2", ""])] {
        project.write("sites.csv", sites(words));
        let said = text(&project.succeed(&format!("init {folder} --sites sites.csv --orders orders.csv")).stderr);
        assert_mentions(&said, &["\"W\"", "network.kinds"]);
        project.succeed(&format!("run {folder} --out out"));
        assert_eq!(column(&project.table("cars"), "demand").iter().filter(|&&demand| demand == "outbound").count(), 40);
        assert_eq!(project.json("out/summary.json")["kpis"]["transfer_cars_created"], 1);
    }
}

#[test]
fn a_site_is_found_by_its_code_or_its_name() {
    let project = Project::with_orders(&[]);
    project
        .write("sites.csv", "Code,Name,City,kind,x,y\n10,W,Ulm,plant,0,0\n20,A,Bonn,dc,120,0\n30,B,Bonn,dc,120,160\n");
    assert_eq!(project.cars(ORDERS.replace("A,B", "20,B"), "", &["from", "to"]), ["10 20", "20 30"]);
    let message = project.write("orders.csv", ORDERS.replace("A,B", "Ulm,Bonn")).fail("run .");
    assert_mentions(&message, &["orders.csv:3: to: \"Bonn\" is not among the sites"]);
}

#[test]
fn coordinates_may_have_minutes_and_letters_or_share_a_cell() {
    let project = Project::with_orders(&["a,2027-03-01,W,A,small,1"]);
    let km = |headers: &str, [plant, dc]: [&str; 2], settings: &str| {
        project.write("sites.csv", format!("id;kind;{headers}\nW;warehouse;{plant}\nA;dc;{dc}\n"));
        project.kpis(settings)["km"].as_f64().unwrap()
    };
    let plain = km("lat;lon", ["41.5;-83.25", "40;-83"], "");
    // A degree and a half of latitude is 167 km, and the roads there and back are a quarter longer.
    assert!((plain - 420.0).abs() < 2.0);
    assert_eq!(km("lat;lon", ["41°30'N;83.25 W", "N 40;83°0′0″W"], ""), plain);
    assert_eq!(km("Geo", ["41.5, -83.25", "40, -83"], ""), plain);
    assert_mentions(&project.warnings(), &["coordinates is read from \"Geo\""]);
    let both = "network.sites.columns.lat=Geo network.sites.columns.lon=Geo";
    for named in [both, "network.sites.columns.coordinates=Geo"] {
        assert_eq!(km("Geo", ["41.5, -83.25", "40, -83"], named), plain);
        assert_eq!(project.warnings(), "");
    }
}

#[test]
fn opening_hours_are_read_or_asked_about_under_any_header() {
    let project = Project::with_orders(&["a,2027-03-01,W,A,small,1"]);
    let delivery = |headers: &str, hours: &str| {
        project.write("sites.csv", format!("id,kind,x,y,{headers}\nW,warehouse,0,0\nA,dc,120,0,{hours}\n")).kpis("");
        project.times("cars", "delivered_at").remove(0)
    };
    for (header, hours) in
        [("Goods-in times", "13:30 - 17:00"), ("Annahmezeit", "13.30-17 Uhr"), ("Open", "1:30 PM to 5 PM")]
    {
        assert_eq!(delivery(header, hours), "01 13:30", "{header}");
    }
    assert_eq!(delivery("opens,closes", "14,18"), "01 14:00");
    for (headers, hours, mend) in [
        ("Rampe", "13:30-17:00", "columns.opening_hours=Rampe"),
        ("Business hours", "Mo-Fr 13:30-17:00", "columns.opening_hours=Business hours"),
        ("Gate from,Gate until", "13:30,17:00", "columns.closes=Gate until"),
        ("RCV_FROM,RCV_TO", "1330,2400", "columns.closes=RCV_TO"),
        ("Gate start,Gate end", "0,9", "columns.closes=Gate end"),
    ] {
        // The car leaves at eight and drives for two hours.
        assert_eq!(delivery(headers, hours), "01 10:00", "{headers}");
        assert_mentions(&project.warnings(), &[mend]);
    }
    delivery("Street no,Phone,Showroom hours,Synced,Unloading", "8-17,030-1200,14:00-18:00,03:15,00:45");
    assert_eq!(project.warnings(), "");
}
