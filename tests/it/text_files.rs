//! Text files as older systems and typists make them.

use encoding_rs::{GBK, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use crate::support::{Project, assert_mentions};

#[test]
fn ditto_marks_lose_no_row() {
    let project = Project::with_orders(&[]);
    for rows in [
        ["a,2027-03-01,W,A,Own,small,x", "b,2027-03-01,W,A,Own,small,\"", "c,2027-03-01,W,A,Own,small,\""],
        ["a,2027-03-01,W,A,\"Own\",small,x", "b,2027-03-01,W,A,\",small,\"", "c,2027-03-01,W,A,\",small,x"],
    ] {
        let orders = format!("id,ready_at,from,to,Haulier,class,Note\n{}\n", rows.join("\n"));
        assert_eq!(project.cars(orders, "", &["car"]), ["a", "b", "c"]);
    }
    let noted = |notes: [&str; 3]| {
        let rows = ["a", "b", "c"].iter().zip(notes).map(|(id, note)| format!("{id},2027-03-01,W,{note},A,small\n"));
        format!("id,ready_at,from,Note,to,class\n{}", rows.collect::<String>())
    };
    assert_eq!(project.cars(noted(["\"two\nlines, a comma\"", "\",\"", ""]), "", &["car"]), ["a", "b", "c"]);
    project.write("orders.csv", noted(["\"big", "17\"", ""]));
    assert_mentions(&project.fail("run ."), &["orders.csv:2: a quote opens here"]);
    project.write("orders.csv", "id,ready_at,from,to,class\na,2027-03-01,W,A,small\nb,2027-03-01,\",A,small\n");
    assert_mentions(&project.fail("run ."), &["orders.csv:3: from: has a ditto mark"]);
}

#[test]
fn a_printed_list_is_read_and_a_web_page_is_named() {
    let (rule, header) = ("-".repeat(34), "|id|ready_at  |from|to|class|");
    let list = format!(
        "{rule}\n{header}\n|{rule}|\n|a |01.03.2027|W   |A |small|\n{rule}\n{header}\n|b |02.03.2027|W|B|small|\n"
    );
    let project = Project::with_orders(&[]);
    assert_eq!(project.cars(list, "", &["car", "to"]), ["a A", "b B"]);
    project.write("orders.csv", "<HTML><body><table><tr><td>id</td></tr></table>");
    assert_mentions(&project.fail("run ."), &["is an HTML page", "save it as .xlsx"]);
}

#[test]
fn the_names_of_the_sites_show_a_code_page_and_else_it_is_offered() {
    let project = Project::with_orders(&[]);
    let sites = |name: &str| format!("id,kind,x,y\nW,warehouse,0,0\n{name},dc,9,0\n");
    let orders = |name: &str| format!("id,ready_at,from,to,class\na,2027-03-01,W,{name},small\n");
    for (name, encoding) in [("Wrocław", WINDOWS_1250), ("Москва", WINDOWS_1251)] {
        project.write("sites.csv", sites(name));
        assert_eq!(project.cars(encoding.encode(&orders(name)).0, "", &["to"]), [name]);
    }
    project.write("sites.csv", WINDOWS_1250.encode(&sites("Wrocław")).0).write("orders.csv", orders("Wrocław"));
    assert_mentions(&project.fail("run ."), &["gives \"Wroc³aw\"", "for \"Wrocław\"", "sites.encoding=windows-1250"]);
}

#[test]
fn one_name_is_enough_for_a_usual_code_page_and_a_few_for_another() {
    let project = Project::with_orders(&[]);
    let western = ["Sète", "Coruña", "Tromsø", "Forlì"].map(|name| (name, WINDOWS_1252));
    for (name, encoding) in western.into_iter().chain([("西安", GBK), ("重庆", GBK), ("Москва и Казань", WINDOWS_1251)])
    {
        project.write("sites.csv", encoding.encode(&format!("id,kind,x,y\nW,warehouse,0,0\n{name},dc,9,0\n")).0);
        let orders = format!("id,ready_at,from,to,class\na,2027-03-01,W,{name},small\n");
        assert_eq!(project.cars(orders, "", &["to"]), [name]);
    }
    project
        .write("sites.csv", ["id,kind,x,y\nKöln,dc,0,0\nFürth,dc,1,0\n".as_bytes(), b"M\xfcnchen,dc,2,0\n"].concat());
    assert_mentions(&project.fail("run ."), &["line 4 is not UTF-8"]);
}

#[test]
fn a_full_width_comma_is_treated_as_a_plain_one() {
    let project = Project::with_orders(&[]);
    assert_eq!(project.cars("id，ready_at，from，to，class\na，2027-03-01，W，A，small\n", "", &["to"]), ["A"]);
    project.write("sites.csv", "id\tkind\tx\ty\nW\twarehouse\t0\t0\nA\tdc\t１，２００\t0\n");
    assert_mentions(&project.fail("run ."), &["may be 1.2 or 1200"]);
    project.write("sites.csv", "id\tkind\tx\ty\nW\twarehouse\t0\t0\nA\tdc\t１２，５\t0\n");
    assert_eq!(project.kpis("")["km"], 25.0);
}
