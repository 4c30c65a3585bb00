//! Which rows of a table count.

use crate::support::{Project, SCENARIO, assert_mentions, assert_near, column, text};

const ORDERS: &str = "id,ready_at,from,to,class,Mode,Ord. State,Stage\n\
                      a,2027-03-01,W,A,small,Road,open,10\n\
                      b,2027-03-01,W,A,small,Rail,open,10.0\n\
                      c,,W,Nowhere,,ROAD,it's off,90\n\
                      d,2027-03-01,W,B,small,,open,20\n";

#[test]
fn rows_are_kept_or_dropped_by_a_columns_value_before_they_are_checked() {
    let project = Project::with_orders(&[]);
    for (settings, cars) in [
        ("drop_rows.stage=90", "a b d"),
        ("keep_rows.Stage=10", "a b"),
        ("keep_rows.Mode=['road',''] demand.orders.drop_rows.Stage=[90,91]", "a d"),
        ("keep_rows={'Ord.State'='OPEN'}", "a b d"),
    ] {
        assert_eq!(project.cars(ORDERS, &format!("demand.orders.{settings}"), &["car"]).join(" "), cars);
    }
    let said = text(&project.succeed("validate . --set demand.orders.keep_rows.Stage=10").stdout);
    assert_mentions(&said, &["2 rows;", "keep_rows leaves out 2 rows by \"Stage\""]);
    // The copy among the results has the rule, as it has the whole file.
    project.succeed("run out --out again");
    assert_eq!(project.read("again/cars.csv"), project.read("out/cars.csv"));
}

/// Three orders, with these values in one more column.
fn orders_with(header: &str, values: [&str; 3]) -> String {
    let rows = ["a", "b", "c"].iter().zip(values).map(|(id, value)| format!("{id},2027-03-01,W,A,small,{value}\n"));
    format!("id,ready_at,from,to,class,{header}\n{}", rows.collect::<String>())
}

#[test]
fn a_column_that_calls_some_orders_off_is_named_with_a_key_that_drops_them() {
    let project = Project::with_orders(&[]);
    for (header, values) in [
        ("Phase", ["Shipped", "CANCELLED BY DEALER", "Not cancelled"]),
        ("Zustand", ["offen", "90 - Storniert", ""]),
        ("备注", ["正常", "已取消", "正常"]),
        ("Deletion flag", ["", "X", ""]),
        ("IsCancelled", ["FALSE", "TRUE", "FALSE"]),
        ("Stornodatum", ["00.00.0000", "02.03.2027", ""]),
        ("Active", ["1", "0", "1"]),
        ("is_valid", ["True", "False", "True"]),
        ("是否作废", ["否", "是", "否"]),
        ("Hold", ["", "On hold", ""]),
        ("Remark", ["Hold released", "Credit hold", "hold keys at gate"]),
        ("Via", ["By road", "By rail", "By road"]),
        ("Status", ["50", "99", "50"]),
        ("Ord. [state]", ["open", "customer's void", "open"]),
    ] {
        assert_eq!(project.cars(orders_with(header, values), "", &["car"]), ["a", "b", "c"]);
        assert_mentions(&project.warnings(), &[&format!("the column {header:?} is not used")]);
        project.follow_the_mend();
        assert_eq!(column(&project.table("cars"), "car"), ["a", "c"], "{header}");
        assert_eq!(project.warnings(), "", "{header}");
    }
    project.cars(orders_with("Phase", ["Open", "Void", "Open"]), "demand.orders.drop_rows.Phase=[]", &[]);
    assert_eq!(project.warnings(), "");
    // Next month's export has a new word.
    project.cars(orders_with("Phase", ["Open", "Void", "Rejected"]), "demand.orders.drop_rows.Phase=Void", &[]);
    assert_mentions(&project.warnings(), &["['Void','Rejected']"]);
}

#[test]
fn trucks_that_are_gone_and_sites_that_are_closed_are_named_too() {
    let project = Project::with_orders(&["a,2027-03-01,W,A,small,1"]);
    let own_fleet = &SCENARIO[SCENARIO.find("[[fleet]]").unwrap()..SCENARIO.find("[demand]").unwrap()];
    project.write("scenario.toml", format!("fleet = \"fleet.csv\"\n{}", SCENARIO.replace(own_fleet, "")));
    for (header, [one, two, three]) in [
        ("Remark", ["", "Written off", "VOR"]),
        ("Disposal date", ["", "2026-11-30", "2026-12-31"]),
        ("In service", ["yes", "no", "no"]),
    ] {
        let rows = format!("T1,W,2 1 1,100,{one}\nT2,W,2 1 1,100,{two}\nT3,W,2 1 1,100,{three}\n");
        project.write("fleet.csv", format!("id,home,slots,cost_per_day,{header}\n{rows}")).kpis("");
        assert_mentions(&project.warnings(), &[header, "2 rows"]);
        assert_near(project.follow_the_mend()["kpis"]["ownership_cost"].take(), 700.0);
    }

    let project = Project::with_random_cars();
    project
        .write("sites.csv", "id,kind,x,y,Note\nW,warehouse,0,0,\nA,dc,9,0,\nB,dc,9,9,\nC,dc,0,9,Closed 2026\n")
        .kpis("");
    project.follow_the_mend();
    assert!(!column(&project.table("cars"), "to").contains(&"C"));
}

#[test]
fn a_rule_that_cannot_be_meant_is_named() {
    let project = Project::with_orders(&[]);
    project.cars(ORDERS, "demand.orders.drop_rows.Stage=90 demand.orders.drop_rows.Mode=Rial", &[]);
    assert_mentions(&project.warnings(), &["\"Rial\"", "did you mean \"Rail\""]);
    assert_mentions(&project.fail("run . --set demand.orders.drop_rows.Stag=90"), &["did you mean \"Stage\""]);
    assert_mentions(&project.fail("run . --set demand.orders.keep_rows.Mode=Air"), &["leave no row"]);
}

#[test]
fn an_order_may_have_several_lines_but_no_row_twice() {
    let project = Project::with_orders(&[]);
    let orders = |header: &str, second: &str| {
        format!(
            "Order,Ready,From,To,Size,{header}\n7,2027-03-01,W,A,small,10\n7,2027-03-01,{second}\n8,2027-03-01,W,A,small,10\n"
        )
    };
    assert_eq!(project.cars(orders("Item No", "W,A,small,20"), "", &["car"]), ["7/10", "7/20", "8"]);
    assert_eq!(project.warnings(), "");
    assert_eq!(project.cars(orders("Gate", "W,B,small,10"), "", &["car", "to"]), ["7/1 A", "7/2 B", "8 A"]);
    assert_mentions(&project.warnings(), &["such as \"7\", are on several rows"]);
    for header in ["Item No", "Gate"] {
        project.write("orders.csv", orders(header, "W,A,small,10"));
        assert_mentions(&project.fail("run ."), &["\"7\" is on line 2 too", "columns.line=HEADER"]);
    }
    let named = project.cars(orders("Gate", "W,A,small,20"), "demand.orders.columns.line=Gate", &["car"]);
    assert_eq!(named, ["7/10", "7/20", "8"]);
}

#[test]
fn notes_below_the_rows_are_no_rows_and_one_of_a_cut_export_is_passed_on() {
    let project = Project::with_orders(&[]);
    let orders = |end: &str| format!("id,ready_at,from,to,class\na,2027-03-01,W,A,small\n{end}\n");
    for end in ["\"Applied filters:\nYear is 2027\"", ",,,,\nPrinted on Monday,,,,\nPage 1 of 1,,,,"] {
        assert_eq!(project.cars(orders(end), "", &["car"]), ["a"]);
        assert_mentions(&project.warnings(), &["is taken as a note"]);
    }
    let cut = "Exported data exceeded the allowed volume. Some data may have been omitted.";
    for table in [orders(&format!("\n{cut}")), format!("{cut}\n\n{}", orders(""))] {
        assert_eq!(project.cars(table, "", &["car"]), ["a"]);
        assert_mentions(&project.warnings(), &["rows may be missing", cut]);
    }
    project.write("orders.csv", orders("b 2"));
    assert_mentions(&project.fail("run ."), &["orders.csv:3: ready_at: is empty"]);
}

#[test]
fn a_cars_second_order_waits_until_its_first_has_brought_it() {
    let project = Project::with_orders(&[]);
    // The second order is the older, and a carrier is free for it from the start.
    let orders = "Order,Chassis,Ready,Due,From,To,Size\n\
                  on,V1,2027-03-01 06:00,2027-03-02 18:00,A,B,small\n\
                  out,V1,2027-03-02 06:00,2027-03-06 18:00,W,A,small\n\
                  other,V2,2027-03-01 06:00,2027-03-06 18:00,A,B,small\n";
    let delivered = |settings: &str| project.cars(orders, settings, &["car", "delivered_at", "late_reason"]);
    // A carrier leaves at 08:00, and is at A after two hours and at B 160 minutes later.
    let linked = ["on 2027-03-03T12:40:00 earlier_leg", "other 2027-03-01T12:40:00 ", "out 2027-03-02T10:00:00 "];
    assert_eq!(delivered(""), linked);
    assert_mentions(&project.warnings(), &["by \"Chassis\"", "in 1 order", "columns.vin=Chassis"]);
    assert_eq!(delivered("demand.orders.columns.vin=none")[0], "on 2027-03-01T12:40:00 ");
    project.results("hindsight --iterations 50", "");
    assert_mentions(&project.warnings(), &["takes each order for a car of its own"]);
}
