//! Columns that are known by what they hold.

use crate::support::{Project, assert_mentions, numbers};

const READ: [&str; 6] = ["car", "from", "to", "class", "ready_at", "promised_at"];

#[test]
fn a_table_without_a_known_header_is_read_by_its_values_and_says_so() {
    let project = Project::with_orders(&[]);
    let orders = "Zlecenie,Dokąd,Skąd,Kiedy najpóźniej,Od kiedy,Rozmiar\n\
                  Z-1,A,W,14/03/2027 12:00,02/03/2027 06:00,large\n\
                  Z-2,B,W,05/03/2027 12:00,02/03/2027 07:00,small\n";
    assert_eq!(
        project.cars(orders, "", &READ),
        [
            "Z-1 W A large 2027-03-02T06:00:00 2027-03-14T12:00:00",
            "Z-2 W B small 2027-03-02T07:00:00 2027-03-05T12:00:00"
        ]
    );
    let said = ["id is read from \"Zlecenie\"", "from is read from \"Skąd\"", "ready_at is read from \"Od kiedy\""];
    assert_mentions(&project.warnings(), &said);
    assert_mentions(&project.warnings(), &["promised_at is read from", "class is read from \"Rozmiar\""]);
}

#[test]
fn a_header_tells_the_ends_apart_where_the_kinds_of_site_do_not() {
    let project = Project::with_orders(&[]);
    for (headers, lane) in [("Drop At,Collect At", "B A"), ("P,Q", "A B"), ("Origin,Recipient", "A B")] {
        let orders = format!("id,ready_at,class,{headers}\na,2027-03-01,small,A,B\n");
        assert_eq!(project.cars(orders, "", &["from", "to"]), [lane], "{headers}");
        assert_mentions(&project.warnings(), &["to is read from"]);
    }
    project.write("orders.csv", "id,ready_at,class,P,Q,R\na,2027-03-01,small,W,A,B\n");
    assert_mentions(&project.fail("run ."), &["there is no column \"from\"", "columns.from=HEADER"]);
    // Without any header, the first car would be taken for one.
    project.write("orders.csv", "a,2027-03-01,small,W,A\nb,2027-03-01,small,W,B\n");
    assert_mentions(&project.fail("run ."), &["there is no column \"id\""]);
}

#[test]
fn a_step_of_the_transport_is_not_taken_for_the_day_that_a_car_is_ready_or_due() {
    let project = Project::with_orders(&[]);
    let orders = |headers: &str| format!("id,from,to,class,{headers}\na,W,A,small,2027-03-03 06:00,2027-03-01 06:00\n");
    let times = |headers: &str| project.cars(orders(headers), "", &READ[4..]);
    assert_eq!(times("Despatched,Handed over"), ["2027-03-01T06:00:00 2027-03-08T06:00:00"]);
    assert_eq!(times("Gate release,Built"), ["2027-03-03T06:00:00 2027-03-10T06:00:00"]);
    let rows = (1..=5).map(|car| format!("c{car},W,A,small,2027-03-01\n")).collect::<String>();
    project.write("orders.csv", format!("id,from,to,class,Handed over\n{rows}Total,,,,5\n"));
    assert_mentions(&project.fail("run ."), &["orders.csv:7: Handed over"]);
    // The only other date comes after the promise.
    project.write("orders.csv", orders("Invoiced,Due"));
    assert_mentions(&project.fail("run ."), &["there is no column \"ready_at\""]);
}

fn counted_by(header: &str, [one, two]: [impl std::fmt::Display; 2]) -> String {
    format!("id,ready_at,from,to,class,{header}\na,2027-03-01,W,A,small,{one}\nb,2027-03-01,W,B,small,{two}\n")
}

#[test]
fn a_quantity_is_read_or_asked_about_under_any_header() {
    let project = Project::with_orders(&[]);
    for header in ["ord_qty", "No. of Vehicles", "Count of VIN", "# Cars", "Anz. Fzg", "TotalUnits"] {
        assert_eq!(project.cars(counted_by(header, [3, 1]), "", &[]).len(), 4, "{header}");
    }
    for (header, counts) in [("Order Qty", ["3.000", "1.000"]), ("Qty", ["3 EA", "1 EA"]), ("订单台数", ["3台", "1台"])]
    {
        assert_eq!(project.cars(counted_by(header, counts), "", &[]).len(), 4, "{counts:?}");
    }
    assert_eq!(project.cars(counted_by("Order Qty,Line Qty", ["4,3", "4,1"]), "", &[]).len(), 2);
    assert_mentions(&project.warnings(), &["\"Order Qty\" is not used, nor is \"Line Qty\""]);
    for header in ["Qty open", "Ilość", "Lot"] {
        assert_eq!(project.cars(counted_by(header, [3, 1]), "", &[]).len(), 2, "{header}");
        assert_mentions(&project.warnings(), &[&format!("{header:?} is not used. If it is count")]);
        assert_eq!(project.follow_the_mend()["kpis"]["cars_created"], 4);
    }
}

#[test]
fn an_ordinary_export_with_twenty_harmless_columns_is_quiet() {
    let harmless = [
        ("Status", ["Delivered", "In transit", "Open"]),
        ("Sales status", ["Sold", "Stock", "Sold"]),
        ("Customs", ["Cleared", "T1", "Cleared"]),
        ("Customer", ["Railton Motors", "Seaview Cars", "Ship Street Garage"]),
        ("Colour", ["Red", "Deep Sea Blue", "Black"]),
        ("Doors", ["5", "3", "5"]),
        ("Seats", ["5", "2", "7"]),
        ("Priority", ["2", "1", "3"]),
        ("Model year", ["2027", "2026", "2027"]),
        ("Week", ["9", "9", "10"]),
        ("Damage count", ["0", "2", "0"]),
        ("Unit price", ["21500", "34990", "18200"]),
        ("Battery %", ["80", "45", "60"]),
        ("Dealer code", ["17", "4", "52"]),
        ("Build date", ["2027-02-11", "2027-02-20", "2027-02-18"]),
        ("Invoice date", ["2027-03-20", "2027-03-21", ""]),
        ("Cancellation fee", ["50", "50", "75"]),
        ("Paid", ["Y", "N", "Y"]),
        ("State", ["OH", "IL", "OH"]),
        ("Remarks", ["", "Replaces the order that the dealer cancelled in May", "Call first"]),
    ];
    let mut lines = vec![format!("Order No,Ready,Due,From,To,Size,{}", harmless.map(|column| column.0).join(","))];
    for row in 0..3 {
        let values = harmless.map(|column| column.1[row]).join(",");
        lines.push(format!("{row},2027-03-01 06:00,2027-03-05 12:00,W,A,small,{values}"));
    }
    let project = Project::with_orders(&[]);
    assert_eq!(project.cars(lines.join("\n"), "", &["car"]), ["0", "1", "2"]);
    assert_eq!(project.warnings(), "");
}

#[test]
fn the_size_of_a_load_on_each_of_its_rows_does_not_multiply_them() {
    let project = Project::with_orders(&[]);
    let orders = |prefix: &str| {
        let rows = [(1, "X", 2), (2, "X", 2), (3, "Y", 1)];
        let rows = rows.map(|(car, load, size)| format!("{prefix}{car},2027-03-01,W,A,small,{load},{size}\n"));
        format!("id,ready_at,from,to,class,Batch,Qty\n{}", rows.concat())
    };
    assert_eq!(project.cars(orders("WXYZZZ1KZAW00000"), "", &[]).len(), 3);
    assert_eq!(project.follow_the_mend()["kpis"]["cars_created"], 5);
    assert_eq!(project.cars(orders("car"), "", &[]).len(), 5);
    assert_mentions(&project.warnings(), &["the same \"Batch\""]);
    assert_eq!(project.follow_the_mend()["kpis"]["cars_created"], 3);
    // Under a header that is only guessed at, the doubt is enough to leave it unread.
    assert_eq!(project.cars(orders("car").replace("Qty", "Total Vehicles"), "", &[]).len(), 3);
    let with_one_vin = counted_by("First VIN,Qty", ["WXYZZZ1KZAW000001,3", "WXYZZZ1KZAW000004,2"]);
    assert_eq!(project.cars(with_one_vin, "", &[]).len(), 5);
}

#[test]
fn times_of_day_that_follow_a_date_are_asked_about() {
    let project = Project::with_orders(&[]);
    for time in ["14:30", "143000"] {
        project.cars(format!("id,from,to,class,ready_at,ZZ1\na,W,A,small,2027-03-01,{time}\n"), "", &[]);
        project.follow_the_mend();
        assert_eq!(project.times("cars", "ready_at"), ["01 14:30"]);
    }
}

#[test]
fn a_weight_that_grows_with_the_count_is_shared_by_the_rows_cars() {
    let project = Project::with_orders(&[]);
    let heaviest_leg = |rows: &str, settings: &str| {
        let orders = format!("id,ready_at,from,to,class,count,Weight (t)\n{rows}");
        project.cars(orders, &format!("fleet.own.payload_kg=9000 {settings}"), &[]);
        numbers(&project.table("legs"), "kg").into_iter().fold(0.0, f64::max)
    };
    assert_eq!(heaviest_leg("a,2027-03-01,W,A,small,3,4.5\nb,2027-03-01,W,A,small,1,1.2\n", ""), 5700.0);
    assert_mentions(&project.warnings(), &["a row's cars together", "columns.kg="]);
    assert_eq!(heaviest_leg("a,2027-03-01,W,A,small,3,1.5\n", ""), 4500.0);
    assert_eq!(project.warnings(), "");
    // Two light cars, or two heavy ones.
    assert_eq!(heaviest_leg("a,2027-03-01,W,A,small,2,2.4\n", ""), 4800.0);
    assert_mentions(&project.warnings(), &["columns.total_kg="]);
    assert_eq!(heaviest_leg("a,2027-03-01,W,A,small,2,2.4\n", "demand.orders.columns.total_kg=Weight(t)"), 2400.0);
}
