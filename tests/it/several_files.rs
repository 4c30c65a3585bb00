//! Several files of one kind are one table.

use crate::support::{ORDER_HEADER, Project, assert_mentions, column};

const BOTH: &str = "demand.orders.more_files=['later.csv']";

fn cars(project: &Project, settings: &str) -> Vec<String> {
    project.kpis(settings);
    let mut cars: Vec<String> =
        project.table("cars").iter().map(|car| format!("{} {}", car["car"], car["to"])).collect();
    cars.sort();
    cars
}

#[test]
fn columns_meet_by_their_headers_and_a_later_row_replaces_the_earlier() {
    let project = Project::with_orders(&["a,2027-03-01,W,A,small,1", "b,2027-03-01,W,A,small,1"]);
    project.write(
        "later.csv",
        "Note;TO;count;class;from;ready_at;id\nx;B;1;small;W;2027-03-02;b\n;B;1;small;A;2027-03-03;c\n",
    );
    assert_eq!(cars(&project, BOTH), ["a A", "b B", "c B"]);
    // The copy among the results has both files.
    project.succeed("run out --out again");
    assert_eq!(project.json("again/summary.json")["kpis"]["cars_created"], 3);
    project.write("other.csv", format!("{ORDER_HEADER}\nz,2027-03-01,W,A,small,1\n"));
    assert_eq!(cars(&project, &format!("{BOTH} demand.orders.file=other.csv")), ["z A"]);
}

#[test]
fn an_order_that_was_cancelled_since_is_gone_and_a_vin_may_move_again() {
    let project = Project::with_orders(&[]);
    let header = "VIN,ready_at,from,to,class,Status\n";
    project.write(
        "orders.csv",
        format!("{header}a,2027-03-01,W,A,small,Open\nWVWZZZ1JZXW000001,2027-03-01,W,A,small,Open\n"),
    );
    project.write(
        "later.csv",
        format!("{header}a,2027-03-01,W,A,small,Void\nWVWZZZ1JZXW000001,2027-03-04,A,B,small,Open\n"),
    );
    project.kpis(&format!("{BOTH} demand.orders.drop_rows.Status=Void"));
    assert_eq!(column(&project.table("cars"), "from"), ["W", "A"]);
}

#[test]
fn faults_name_the_file_that_has_them() {
    let rows: Vec<String> = (0..12).map(|id| format!("{id},2027-03-01,W,A,small,1")).collect();
    let project = Project::with_orders(&rows.iter().map(String::as_str).collect::<Vec<_>>());
    let counted_anew = format!("{ORDER_HEADER}\n{}\n", rows.join("\n").replace(",A,", ",B,"));
    for (later, words) in [
        (format!("{ORDER_HEADER}\nx,2027-03-02,W,A,small,1\ny,2027-03-02,W,Q,small,1\n"), "later.csv:3: to:"),
        (format!("{ORDER_HEADER}\nx,2027-03-02,W,A,small,1,200\n"), "later.csv:2: has 7 values under 6 headers"),
        ("id,ready_at,from,to,class\nx,2027-03-02,W,A,small\n".into(), "later.csv: has no column \"count\""),
        (counted_anew, "if each file counts anew"),
    ] {
        project.write("later.csv", later);
        assert_mentions(&project.fail(&format!("validate . --set {BOTH}")), &[words]);
    }
}

#[test]
fn trucks_and_sites_may_be_in_several_files_too() {
    let project = Project::with_orders(&["a,2027-03-01,W,C,small,1"]);
    project.write("more.csv", "id,kind,x,y\nC,dc,0,60\n");
    project.write("one.csv", "id,home,slots\nt1,W,4 0 0\n").write("two.csv", "slots,id,home\n4 0 0,t2,W\n");
    let settings = "network.sites.more_files=['more.csv'] fleet=one.csv fleet.more_files=['two.csv']";
    let kpis = project.kpis(&format!("{settings} fleet.t1.count=0"));
    assert_eq!(kpis["km"], 120.0);
    assert_eq!(column(&project.table("trips"), "carrier"), ["t2-1"]);
}
