//! Tables of distances and hours: their units, their marks for "no road", and their gaps.

use crate::support::{Project, assert_mentions, assert_near, numbers};

/// One car from W to A, on a network in which W to A is 100 km, and B is used by no order.
fn project() -> Project {
    let project = Project::with_orders(&["car,2027-03-01,W,A,small,1"]);
    // A degree of latitude is 111.2 km.
    project.write("sites.csv", "id,kind,lat,lon\nW,warehouse,50,10\nA,dc,50.75,10\nB,dc,51.5,10\n");
    project
}

/// The trip's km, and the hour at which the car is delivered after leaving at 08:00.
#[track_caller]
fn km_and_arrival(project: &Project, settings: &str) -> (f64, String) {
    project.kpis(settings);
    (numbers(&project.table("trips"), "km")[0], project.times("cars", "delivered_at").remove(0))
}

#[test]
fn a_unit_is_taken_from_the_header_or_from_its_key() {
    let project = project();
    for (table, keys) in [
        ("from,to,distance_m,duration_s\nW,A,100000,9000\n", ""),
        ("Von;Nach;Entfernung (km);Fahrzeit (min)\nW;A;100;150\n", ""),
        ("起点,终点,距离（米）,行驶时间（分钟）\nW,A,100000,150\n", ""),
        ("origin,destination,DistanceMeters,DurationSeconds\nW,A,100000,9000\n", ""),
        ("from,to,distance,time\nW,A,100000,150\n", "network.distance_unit=m network.time_unit=min"),
        ("from,to,distance,unit,Fahrzeit (h:min)\nW,A,100000,M,2:30\n", ""),
        ("from,to,len_m,duration\nW,A,100000,2:30\n", "network.distances.columns.km=len_m"),
    ] {
        project.write("roads.csv", table);
        let trip = km_and_arrival(&project, &format!("network.distances=roads.csv {keys}"));
        assert_eq!(trip, (200.0, "01 10:30".into()), "{table}");
    }
    project.write("roads.csv", "from,to,km,time\nW,A,120,9000\n");
    assert_eq!(km_and_arrival(&project, "network.distances=roads.csv").1, "01 10:00");
    assert_mentions(&project.warnings(), &["\"time\" is not used", "network.time_unit"]);
    assert_mentions(
        &project.fail("run . --set network.distances=roads.csv --set network.distance_unit=m"),
        &["says otherwise"],
    );
}

#[test]
fn a_table_in_another_unit_is_one_error_whose_mend_gives_the_right_trip() {
    let project = project();
    for (key, [near, far], mend, km) in [
        ("distances", [100_000.0, 200_000.0], "network.distance_unit=m", 200.0),
        ("distances", [62.5, 125.0], "network.distance_unit=miles", 201.168),
        // Without distances, the road is 1.25 times three quarters of a degree.
        ("hours", [90.0, 180.0], "network.time_unit=min", 208.4908),
        ("hours", [5400.0, 10_800.0], "network.time_unit=s", 208.4908),
    ] {
        project.write("table.csv", format!(",W,A,B\nW,0,{near},{far}\nA,{near},0,{near}\nB,{far},{near},0\n"));
        let message = project.fail(&format!("run . --set network.{key}=table.csv"));
        assert_mentions(&message, &["table.csv:", " to ", &format!("--set {mend}")]);
        assert!(!message.contains("problems"), "{message}");
        let trip = km_and_arrival(&project, &format!("network.{key}=table.csv {mend}"));
        assert_near(trip.0, km);
        assert!(key == "distances" || trip.1 == "01 09:30");
    }
}

#[test]
fn what_stands_for_no_road_is_missing_and_said_so() {
    let project = project();
    for mark in ["-1", "NaN", "inf", "0", "999", "99999", "1000000", "2147483647", "1.7976931348623157E308"] {
        project.write("roads.csv", format!("from,to,km\nW,A,{mark}\nW,B,200\nA,B,100\n"));
        let message = project.fail("run . --set network.distances=roads.csv");
        assert_mentions(&message, &["roads.csv:2: W to A", "stands for no road", "fill_missing", "chain_links"]);
        assert_eq!(km_and_arrival(&project, "network.distances=roads.csv network.chain_links=true").0, 600.0);
        assert_mentions(&project.warnings(), &["treated as missing"]);
    }
}

#[test]
fn links_are_chained_through_sites_and_junctions_with_their_hours() {
    let project = project();
    project.write("sites.csv", "id,kind\nW,warehouse\nA,dc\nB,dc\n");
    project.write("links.csv", "from,to,km,hours\nW,B,70,1\nB,A,90,1\nW,Junction,60,1\nA,Junction,80,2\n");
    let message = project.fail("run . --set network.distances=links.csv");
    assert!(message.contains("chain_links") && !message.contains("fill_missing"), "{message}");
    assert_eq!(
        km_and_arrival(&project, "network.distances=links.csv network.chain_links=true"),
        (280.0, "01 11:00".into())
    );
}

#[test]
fn a_table_may_cover_other_places_and_lack_unused_sites_but_a_slip_is_named() {
    let project = project();
    for table in
        ["from,to,km\nW,A,100\nW,Elsewhere,n/a\nFar,A,7\n", ",W,Far,A\nFar,1,0,1\nW,0,1,100\nOther,5,5,5\nA,100,1,0\n"]
    {
        project.write("roads.csv", table);
        assert_eq!(km_and_arrival(&project, "network.distances=roads.csv").0, 200.0);
        assert!(!project.warnings().contains("roads.csv"));
    }
    project.write("sites.csv", "id,kind,x,y\nW,warehouse,0,0\nAachen,dc,90,0\n");
    project.write("orders.csv", "id,ready_at,from,to,class\ncar,2027-03-01,W,Aachen,small\n");
    project.write("roads.csv", "from,to,km,hours\nW,Achen,100,2\n");
    let slip = "\"Achen\" is not among the sites; if it is \"Aachen\"";
    assert_mentions(&project.fail("run . --set network.distances=roads.csv"), &[slip]);
    for keys in ["network.distances=roads.csv network.fill_missing=true", "network.hours=roads.csv"] {
        project.kpis(keys);
        assert_mentions(&project.warnings(), &[slip]);
    }
}

#[test]
fn a_list_of_pairs_under_other_headers_is_no_matrix() {
    let project = project();
    project.write("roads.csv", "leg,start_plant_id,end_plant_id,distance\n1,W,A,100\n2,A,B,100\n");
    assert_eq!(km_and_arrival(&project, "network.distances=roads.csv").0, 200.0);
    project.write("roads.csv", "p,q,r\nW,A,100\nA,B,100\n");
    assert_mentions(
        &project.fail("run . --set network.distances=roads.csv"),
        &["roads.csv:1: there is no column km or miles"],
    );
    assert_eq!(km_and_arrival(&project, "network.distances=roads.csv network.distances.columns.km=r").0, 200.0);
    let keys = "network.distances={file='roads.csv',columns={from='p',to='q',km='r'}}";
    assert_eq!(km_and_arrival(&project, keys).0, 200.0);
}

#[test]
fn units_that_differ_or_are_unknown_are_refused() {
    let project = project();
    for (key, table, why) in [
        ("distances", "from,to,distance,unit\nW,A,100,KM\nA,B,62,MI\n", "table.csv:3: this row is in miles"),
        ("hours", "from,to,Driving time (days)\nW,A,1\n", "is in days; convert it"),
    ] {
        assert_mentions(
            &project.write("table.csv", table).fail(&format!("run . --set network.{key}=table.csv")),
            &[why],
        );
    }
}

#[test]
fn a_cell_may_name_its_own_unit() {
    let project = project();
    for table in [
        "from,to,distance,duration\nW,A,100 km,2 hours 30 mins\nA,B,95000 m,1 hour 5 mins\n",
        "from;to;distance;duration\nW;A;100,0km;2 Std. 30 Min.\n",
        "from,to,miles,time\nW,A,100 km,2h30\n",
        "from,to,distance,duration\nW,A,100000,9000s\nA,B,95000 m,5400s\n",
    ] {
        project.write("roads.csv", table);
        let (km, arrival) = km_and_arrival(&project, "network.distances=roads.csv");
        assert_near(km, 200.0);
        assert_eq!(arrival, "01 10:30", "{table}");
    }
    project.write("roads.csv", "from,to,distance\nW,A,100 leagues\n");
    assert_mentions(&project.fail("run . --set network.distances=roads.csv"), &["roads.csv:2", "100 leagues"]);
}

#[test]
fn a_point_marks_thousands_where_the_other_distances_show_it() {
    let project = Project::with_orders(&["car,2027-03-01,W,A,small,1"]);
    project.write("sites.csv", "id,kind\nW,warehouse\nA,dc\nB,dc\n");
    let km = |others: [u32; 2]| {
        project.write("roads.csv", format!("from,to,km\nW,A,1.040\nW,B,{}\nA,B,{}\n", others[0], others[1]));
        km_and_arrival(&project, "network.distances=roads.csv").0
    };
    assert_eq!(km([480, 610]), 2080.0);
    assert_mentions(&project.warnings(), &["1.040 was read as 1040", "network.distances.decimal=."]);
    assert_eq!(km([3, 4]), 2.08);
    assert_eq!(project.warnings(), "");
    project.write("roads.csv", "from,to,km\nW,A,1.040\nW,B,1.210\nA,B,1.335\n").kpis("network.distances=roads.csv");
    assert_mentions(&project.warnings(), &["if their point marks thousands"]);
}

#[test]
fn a_matrix_whose_rows_are_called_destinations_is_read_that_way() {
    let project = project();
    for (corner, key, out_and_back) in [
        ("from", "", [100.0, 130.0]),
        ("From \\ To", "", [100.0, 130.0]),
        ("Destination (km)", "", [130.0, 100.0]),
        ("to", "network.distances.columns.from=to", [100.0, 130.0]),
        ("To/From", "network.distances.columns.to=To/From", [130.0, 100.0]),
    ] {
        project.write("roads.csv", format!("{corner},W,A\nW,0,100\nA,130,0\n"));
        project.kpis(&format!("network.distances=roads.csv {key}"));
        assert_eq!(numbers(&project.table("legs"), "km"), out_and_back, "{corner}");
        assert_eq!(project.warnings().contains("read as destinations"), corner.starts_with("Dest"));
    }
}
