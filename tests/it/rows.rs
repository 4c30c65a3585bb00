//! Which rows of a table count.

use crate::support::{Project, assert_mentions, text};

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

#[test]
fn a_rule_that_cannot_be_meant_is_named() {
    let project = Project::with_orders(&[]);
    project.cars(ORDERS, "demand.orders.drop_rows.Stage=90 demand.orders.drop_rows.Mode=Rial", &[]);
    assert_mentions(&project.warnings(), &["\"Rial\"", "did you mean \"Rail\""]);
    assert_mentions(&project.fail("run . --set demand.orders.drop_rows.Stag=90"), &["did you mean \"Stage\""]);
    assert_mentions(&project.fail("run . --set demand.orders.keep_rows.Mode=Air"), &["leave no row"]);
}
