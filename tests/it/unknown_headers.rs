//! Columns that are known by what they hold.

use crate::support::{Project, assert_mentions};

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
}

#[test]
fn a_step_of_the_transport_is_not_taken_for_the_day_that_a_car_is_ready_or_due() {
    let project = Project::with_orders(&[]);
    let orders = |headers: &str| format!("id,from,to,class,{headers}\na,W,A,small,2027-03-03 06:00,2027-03-01 06:00\n");
    let times = |headers: &str| project.cars(orders(headers), "", &READ[4..]);
    assert_eq!(times("Despatched,Handed over"), ["2027-03-01T06:00:00 2027-03-08T06:00:00"]);
    assert_eq!(times("Gate release,Built"), ["2027-03-03T06:00:00 2027-03-10T06:00:00"]);
    // The only other date comes after the promise.
    project.write("orders.csv", orders("Invoiced,Due"));
    assert_mentions(&project.fail("run ."), &["there is no column \"ready_at\""]);
}
