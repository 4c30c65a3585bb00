//! Problems are told once for each kind, with mends that work as they are written.

use crate::support::{Project, assert_mentions, column, text};

/// Forty cars that are where they should go, a repeated id, and two good rows.
fn with_bad_rows() -> Project {
    let mut rows: Vec<String> = (0..40).map(|id| format!("s{id},2027-03-01,A,A,small,1")).collect();
    rows.extend(
        ["one,2027-03-01,W,A,small,1", "one,2027-03-02,W,B,small,1", "s0,2027-03-03,W,A,small,1"].map(String::from),
    );
    Project::with_orders(&rows.iter().map(String::as_str).collect::<Vec<_>>())
}

/// The flags of a message, as a shell would split them.
pub fn flags_in(message: &str) -> Vec<String> {
    let value = |rest: &str| match rest.strip_prefix('"') {
        Some(quoted) => quoted.split('"').next().unwrap().to_owned(),
        None => rest.split_whitespace().next().unwrap().trim_end_matches(',').to_owned(),
    };
    message.split("--set ").skip(1).flat_map(|rest| ["--set".to_owned(), value(rest)]).collect()
}

#[test]
fn each_kind_of_problem_gets_one_line_and_a_count() {
    let message = with_bad_rows().fail("validate .");
    assert_eq!(message.matches("already").count(), 1, "{message}");
    assert_mentions(&message, &["orders.csv:2: to:", "[40 in all]", "orders.csv:43: id: \"one\" is on line 42 too"]);

    let project =
        Project::with_orders(&["a,2027-03-01,W,X,small,1", "b,2027-03-01,W,X,small,1", "c,2027-03-01,W,Y,small,1"]);
    assert_mentions(&project.fail("validate ."), &["\"X\" is not among", "[3 in all; also line 4 \"Y\""]);
    project.write("fleet.csv", "id,home,slots\nt1,Z,4 0 0\nt2,Z,4 0 0\nt3,Z,4 0 0\n");
    assert_eq!(project.fail("validate . --set fleet=fleet.csv").matches("\"Z\" is not among").count(), 1);
}

#[test]
fn bad_rows_can_be_left_out_and_the_report_counts_them() {
    let project = with_bad_rows();
    let flags = flags_in(&project.fail("run ."));
    assert_eq!(flags, ["--set", "demand.orders.skip_bad_rows=true"]);
    let summary = project.results("run", &flags[1]);
    assert_eq!(column(&project.table("cars"), "car"), ["one", "s0"]);
    assert_mentions(&summary["warnings"].to_string(), &["leaves out 41 rows", "[40 in all]", "is on line 42 too"]);
    assert_mentions(&text(&project.read("out/report.html")), &["41 bad rows"]);
}

#[test]
fn a_count_of_0_is_no_car() {
    let project = Project::with_orders(&["a,2027-03-01,W,A,small,2", "cancelled,,W,A,,0"]);
    assert_eq!(project.kpis("")["cars_created"], 2);
}

#[test]
fn a_table_that_cannot_be_read_has_no_follow_on_errors() {
    let project = Project::with_orders(&["a,2027-03-01,W,A,small,1"]);
    project.write("fleet.csv", "id,Garage,slots\nt1,W,4 0 0\n");
    let message = project.fail("validate . --set fleet=fleet.csv --set fleet.t1.count=2");
    assert_eq!(message.lines().count(), 1, "{message}");
    assert_mentions(&message, &["no column \"home\"; add it to the file", "\"Garage\""]);

    project.write("sites.csv", "id,kind,x,y\nW,warehuose,0,0\nA,dc,9,0\n");
    let message = project.fail("validate . --set demand.outbound.per_day=1");
    assert!(!message.contains("per_day"), "{message}");
}

#[test]
fn all_questions_come_at_once_and_their_mends_work_as_written() {
    let project = Project::with_orders(&[]);
    project.write("sites.csv", "id\tkind\tx\ty\nW\twarehouse\t0\t0\nA\tdc\t1,200\t0\n");
    project.write("orders.csv", "id,Ready at,Ready_At,from,to,class\ncar,03/04/2027,03/04/2027,W,A,small\n");
    let with_flags = |flags: &[String]| project.command("run . --out out").args(flags).output().unwrap();
    let mut flags = flags_in(&text(&with_flags(&[]).stderr));
    assert_eq!(flags[1], "network.sites.decimal=.");
    assert_eq!(flags[3], "demand.orders.columns.ready_at=Ready at");

    let message = text(&with_flags(&flags).stderr);
    // The mend keeps the keys that the table has.
    assert_mentions(&message, &["date_order = \"dmy\"", "ready_at = \"Ready at\""]);
    flags.extend(flags_in(&message));
    assert!(with_flags(&flags).status.success());
}
