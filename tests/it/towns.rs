//! Sites that have towns in place of coordinates. The coordinates expected are those of any atlas.

use crate::support::{Project, assert_mentions, text};

/// Makes a scenario in `new` from these sites, of which the first is a plant, and returns its warnings.
fn init(project: &Project, sites: &str, options: &str) -> String {
    let ids: Vec<&str> = sites.lines().skip(1).map(|line| line.split([',', ';']).next().unwrap()).collect();
    let orders: String = ids[1..].iter().map(|id| format!("{id},2027-03-01,{},{id},small\n", ids[0])).collect();
    project.write("sites.csv", sites).write("orders.csv", format!("id,ready_at,from,to,class\n{orders}"));
    text(&project.succeed(&format!("init new --sites sites.csv --orders orders.csv {options}")).stderr)
}

fn places(project: &Project) -> Vec<Vec<String>> {
    let rows = csv::Reader::from_path(project.path("new/places.csv")).unwrap().into_records();
    rows.map(|row| row.unwrap().iter().map(String::from).collect()).collect()
}

#[track_caller]
fn assert_at(project: &Project, id: &str, [lat, lon]: [f64; 2], is_in_doubt: bool) {
    let row = places(project).into_iter().find(|row| row[0] == id).unwrap();
    let is_near = [(&row[1], lat), (&row[2], lon)]
        .iter()
        .all(|(cell, degrees)| (cell.parse::<f64>().unwrap() - degrees).abs() < 0.15);
    assert!(is_near && row[4].is_empty() != is_in_doubt, "{row:?}");
}

#[test]
fn the_other_sites_settle_the_country_and_a_state_settles_the_town() {
    let project = Project::empty();
    init(
        &project,
        "Code,Type,City\nP,plant,Detroit\n1,dealer,Toledo\n2,dealer,Cleveland\n3,dealer,\"Springfield, OH\"\n4,dealer,Dayton\n5,dealer,Indianapolis\n",
        "",
    );
    assert_at(&project, "1", [41.65, -83.55], false);
    assert_at(&project, "3", [39.92, -83.81], false);
    let project = Project::empty();
    init(
        &project,
        "Code,Type,City\nP,plant,Valladolid\n1,dealer,Toledo\n2,dealer,Madrid\n3,dealer,Guadalajara\n4,dealer,Burgos\n5,dealer,Segovia\n",
        "",
    );
    assert_at(&project, "1", [39.86, -4.03], false);
    assert_at(&project, "3", [40.63, -3.17], false);
}

const GERMAN: &str = "Code;Typ;PLZ;Ort;Land\nW;Werk;38440;Wolfsburg;D\nM;Händler;80331;MUENCHEN;D\nE;Händler;15890;Eisenhüttenstadt;D\n\
                      G;Händler;15517;Fürstenwalde;D\nO;Händler;63065;Offenbach am Main;D\nD;Händler;1067;Dresden;D\nR;Händler;1445;Radebeul;D\n";

#[test]
fn a_postcode_that_others_share_settles_a_town_and_without_one_it_is_in_doubt() {
    let project = Project::empty();
    let warnings = init(&project, &format!("{GERMAN}F;Händler;15230;Frankfurt;D\nN;Händler;;Neustadt;D\n"), "");
    assert_at(&project, "M", [48.14, 11.58], false);
    assert!(places(&project).iter().any(|row| row[0] == "F" && row[3].contains("Oder")), "{:?}", places(&project));
    assert_mentions(&warnings, &["\"N\" is put at Neustadt", "it may be Neustadt", "GeoNames"]);
}

#[test]
fn the_users_distances_settle_a_town() {
    // Newport on the Isle of Wight is much the smaller.
    let project = Project::empty();
    project.write("km.csv", "from,to,km\nP,N,35\nP,B,170\nP,L,125\nN,B,200\nN,L,145\nB,L,190\n");
    init(
        &project,
        "id,kind,town\nP,plant,Southampton\nN,dc,Newport\nB,dc,Bristol\nL,dc,London\n",
        "--set network.distances=km.csv",
    );
    assert!(
        places(&project).iter().any(|row| row[0] == "N" && row[3].contains("Isle of Wight")),
        "{:?}",
        places(&project)
    );
}

#[test]
fn a_slip_or_an_unknown_town_is_named_and_a_correction_holds() {
    let project = Project::empty();
    init(
        &project,
        &format!("{GERMAN}=S;Händler;70173;Stutgardt-Mitte;D\nX;Händler;01099;Xqzzy;D\nB;Händler;;Braunschwieg;D\n")
            .replace("Stutgardt", "Stuttgart"),
        "",
    );
    assert_at(&project, "X", [51.08, 13.7], true);
    assert_at(&project, "B", [52.27, 10.52], true);
    assert!(places(&project).iter().any(|row| row[0] == "'=S" && row[3].contains("Stuttgart")));
    project.succeed("run new --out out");
    assert_mentions(&project.warnings(), &["\"X\" is put among", "\"B\" is put at Braunschweig"]);

    // Rows that are taken out are found anew.
    project
        .write("new/places.csv", "id;lat;lon\nX;51,5;12,25\nB;52,3;10,5\n'=S;48,8;9,2\n")
        .succeed("run new --out out");
    assert!(!project.warnings().contains("wrong place"), "{}", project.warnings());
    assert!(project.table("sites").iter().any(|site| site["site"] == "X" && site["lon"] == "12.25"));
    project.write("new/places.csv", "id,lat,lon\nX,12.25,51.5\n");
    assert_mentions(&project.fail("run new"), &["network.places", "swapped"]);
}

#[test]
fn a_town_that_nothing_places_is_refused_and_coordinates_in_its_row_mend_that() {
    let project = Project::with_orders(&["1,2027-03-01,W,A,small,1"]);
    project.write("sites.csv", "id,kind,town,lat,lon\nW,warehouse,Leeds,,\nA,dc,Xqzzy,,\n");
    assert_mentions(&project.fail("run ."), &["sites.csv:3", "\"Xqzzy\"", "a lat and a lon"]);
    project.write("sites.csv", "id,kind,town,lat,lon\nW,warehouse,Leeds,,\nA,dc,Xqzzy,54.8,-1.55\n");
    // One degree of latitude, there and back, and a quarter more by road.
    assert!((project.kpis("")["km"].as_f64().unwrap() - 2.5 * 111.2).abs() < 3.0);
}

#[test]
fn a_postcode_may_give_the_country_and_a_site_that_moves_is_placed_anew() {
    let project = Project::empty();
    let sites = "Nr;Typ;PLZ;Ort\n1;Werk;D-70173;Stuttgart\n2;Händler;CH-1700;Freiburg\n3;Händler;D-79098;Freiburg\n4;Händler;F-86000;POITIERS CEDEX 1\n";
    init(&project, sites, "");
    assert_at(&project, "2", [46.8, 7.15], false);
    assert_at(&project, "3", [48.0, 7.85], false);
    assert_at(&project, "4", [46.58, 0.34], false);
    project.write("later.csv", sites.replace("F-86000;POITIERS CEDEX 1", "F-59000;LILLE"));
    assert_mentions(&text(&project.succeed("update new --sites later.csv").stderr), &["placed anew: \"4\""]);
    project.succeed("run new --out out");
    assert!(project.table("sites").iter().any(|site| site["site"] == "4" && site["lat"].starts_with("50.6")));
}
