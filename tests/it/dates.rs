//! Dates as systems write them. The forms of a single date are tested beside their reader.

use polars::prelude::{Int64Chunked, IntoColumn, NewChunkedArray, ParquetWriter, TimeUnit, TimeZone, df};

use crate::support::{Project, assert_mentions};

fn orders(ready_header: &str, rows: &[[&str; 2]]) -> String {
    let rows = rows.iter().enumerate().map(|(id, [ready, due])| format!("c{id},W,A,small,{ready},{due}\n"));
    format!("id,from,to,class,{ready_header},due\n{}", rows.collect::<String>())
}

#[test]
fn zoned_times_come_to_the_local_clock_if_the_scenario_has_one() {
    let project = Project::with_orders(&[]);
    let zoned = orders("ready_at", &[["2027-03-01T06:30:00Z", ""], ["2027-03-01 23:30-05:00", ""]]);
    assert_eq!(project.cars(&zoned, "", &["ready_at"]), ["2027-03-01T06:30:00", "2027-03-01T23:30:00"]);
    assert_mentions(&project.warnings(), &["--set timezone="]);
    let local = project.cars(&zoned, "timezone=Asia/Shanghai", &["ready_at"]);
    assert_eq!(
        (local, project.warnings()),
        (vec!["2027-03-01T14:30:00".into(), "2027-03-02T12:30:00".into()], "".into())
    );

    for (header, setting) in [("Ready (UTC)", ""), ("ready_at", "demand.orders.timezone=UTC")] {
        let unmarked = orders(header, &[["2027-03-01 06:30", ""]]);
        assert_eq!(
            project.cars(unmarked, &format!("timezone=Europe/Paris {setting}"), &["ready_at"]),
            ["2027-03-01T07:30:00"]
        );
    }
    assert_mentions(&project.fail("run . --set timezone=Paris"), &["write it like \"Europe/Paris\""]);
}

#[test]
fn a_promised_window_holds_until_its_end() {
    let project = Project::with_orders(&[]);
    let windows = orders(
        "ready_at",
        &[
            ["2027-03-01", "2027-03-01 08:00-11:00"],
            ["2027-03-01", "2027-03-01 22:00-06:00"],
            ["2027-03-01", "2027-03-01 08:00-17:00"],
        ],
    );
    assert_eq!(
        project.cars(windows, "", &["promised_at"]),
        ["2027-03-01T11:00:00", "2027-03-02T06:00:00", "2027-03-01T17:00:00"]
    );
    assert_eq!(project.json("out/summary.json")["kpis"]["on_time_rate"], 1.0);
}

#[test]
fn a_placeholder_is_no_promise_and_cannot_be_when_a_car_is_ready() {
    let project = Project::with_orders(&[]);
    let none = orders("ready_at", &[["01.03.2027", "00.00.0000"], ["01.03.2027", "31.12.9999"]]);
    assert_eq!(project.cars(none, "", &["promised_at"]), ["2027-03-08T00:00:00"; 2]);
    assert_mentions(&project.warnings(), &["orders.csv:2: due: 00.00.0000 stands for no date", "2 in all"]);
    project.write("orders.csv", orders("ready_at", &[["1900-01-01", ""]]));
    assert_mentions(&project.fail("run ."), &["orders.csv:2: ready_at: 1900-01-01 stands for no date"]);
}

#[test]
fn times_without_colons_are_read_and_seconds_after_midnight_are_not() {
    let project = Project::with_orders(&[]);
    let timed = |times: [&str; 2]| {
        format!("id,from,to,class,Date,Time\na,W,A,small,20270301,{}\nb,W,A,small,20270301,{}\n", times[0], times[1])
    };
    for times in [["93000", "143000"], ["930", "1430"], ["0.39583333", "0.60416667"]] {
        assert_eq!(
            project.cars(timed(times), "", &["ready_at"]),
            ["2027-03-01T09:30:00", "2027-03-01T14:30:00"],
            "{times:?}"
        );
    }
    project.write("orders.csv", timed(["34200", "52200"]));
    assert_mentions(&project.fail("run ."), &["may be seconds after midnight"]);
    project.write("orders.csv", orders("ready_at", &[["36000", ""], ["45000", ""], ["57600", ""]]));
    assert_mentions(&project.fail("run ."), &["orders.csv:3", "read as Excel's day numbers, so 45000 is 2023-03-15"]);
}

#[test]
fn a_header_gives_the_zone_of_its_column() {
    let project = Project::with_orders(&[]);
    for (header, on_berlins_clock) in
        [("Ready (UTC+8)", "07"), ("Ready (GMT-05:00)", "20"), ("ready_utc", "15"), ("Ready (CET)", "14")]
    {
        let orders = format!("id,from,to,class,{header}\na,W,A,small,2027-03-01 14:00\n");
        let ready = project.cars(orders, "timezone=Europe/Berlin", &["ready_at"]);
        assert_eq!(ready, [format!("2027-03-01T{on_berlins_clock}:00:00")], "{header}");
    }
}

#[test]
fn a_promise_takes_the_time_beside_it_unless_nobody_entered_any() {
    let project = Project::with_orders(&[]);
    // Day 60 of 2027 is 1 March.
    for (time, promised) in [("10:00", "10:00:00"), ("00:00:00", "23:59:59")] {
        let orders = format!("id,from,to,class,Datum,Liefertermin,Lieferzeit\na,W,A,small,127060,127062,{time}\n");
        assert_eq!(project.cars(orders, "", &["promised_at"]), [format!("2027-03-03T{promised}")]);
    }
}

#[test]
fn times_that_lost_their_first_zero_join_their_date() {
    let project = Project::with_orders(&[]);
    for (times, read) in [(["545", "915", "1300"], "05:45 09:15 13:00"), (["5", "30", "730"], "00:05 00:30 07:30")] {
        let rows = times.map(|time| format!("c{time},W,A,small,2027-03-01,{time}\n"));
        project.cars(format!("id,from,to,class,Ready Date,Ready Time\n{}", rows.concat()), "", &[]);
        assert_eq!(project.times("cars", "ready_at").join(" ").replace("01 ", ""), read);
    }
}

#[test]
fn a_short_name_that_zones_share_is_the_tables_or_the_scenarios() {
    let project = Project::with_orders(&[]);
    let table = orders("ready_at", &[["2027-03-01 07:00 CST", ""]]);
    for (settings, ready) in [
        ("timezone=America/Chicago", "2027-03-01T07:00:00"),
        ("timezone=Asia/Shanghai", "2027-03-01T07:00:00"),
        ("timezone=America/Detroit demand.orders.timezone=America/Chicago", "2027-03-01T08:00:00"),
    ] {
        assert_eq!(project.cars(&table, settings, &["ready_at"]), [ready]);
    }
    assert_mentions(&project.fail("run . --set timezone=Europe/Rome"), &["CST is not the local zone", "timezone"]);
}

#[test]
fn a_time_that_summer_time_skips_stays_between_its_neighbours() {
    let project = Project::with_orders(&[]);
    // The clocks go from 02:00 to 03:00, at 01:00 UTC in Berlin and at 07:00 UTC in New York.
    for (zone, day, hour) in [("Europe/Berlin", 28, 1), ("America/New_York", 14, 7)] {
        let times = ["01:50", "02:30", "03:10"].map(|time| format!("2027-03-{day} {time}"));
        let table = orders("ready_at", &times.each_ref().map(|time| [time.as_str(), ""]));
        let cars =
            project.cars(table, &format!("timezone=UTC demand.orders.timezone={zone} horizon.days=30"), &["car"]);
        assert_eq!(cars, ["c0", "c1", "c2"]);
        let in_utc = [format!("{day} 0{}:50", hour - 1), format!("{day} 0{hour}:00"), format!("{day} 0{hour}:10")];
        assert_eq!(project.times("cars", "ready_at"), in_utc);
    }
}

#[test]
fn midnight_in_utc_is_a_date_or_eight_in_the_morning_as_the_column_or_a_key_says() {
    let project = Project::with_orders(&[]);
    let ready_at = |hours: [i64; 2], zone: Option<TimeZone>, settings: &str| {
        // 1 March 2027 is day 20,878 since 1970.
        let ticks = Int64Chunked::from_slice("ready_at".into(), &hours.map(|hour| (20_878 * 24 + hour) * 3_600_000));
        let mut frame = df!("id" => ["a", "b"], "from" => ["W"; 2], "to" => ["A"; 2], "class" => ["small"; 2]).unwrap();
        frame.with_column(ticks.into_datetime(TimeUnit::Milliseconds, zone).into_column()).unwrap();
        let mut file = Vec::new();
        ParquetWriter::new(&mut file).finish(&mut frame).unwrap();
        project.cars(file, settings, &[]);
        project.times("cars", "ready_at").join(", ")
    };
    let (utc, in_china) = (|| Some(TimeZone::UTC), "timezone=Asia/Shanghai");
    assert_eq!(ready_at([0, 24], utc(), "timezone=Europe/Paris"), "01 00:00, 02 00:00");
    assert_eq!(project.warnings(), "");
    assert_eq!(ready_at([0, 24], utc(), in_china), "01 00:00, 02 00:00");
    assert_mentions(&project.warnings(), &["ready_at", "2027-03-01 08:00", "demand.orders.midnight_is_a_time=true"]);
    assert_eq!(
        ready_at([0, 24], utc(), &format!("{in_china} demand.orders.midnight_is_a_time=true")),
        "01 08:00, 02 08:00"
    );
    assert_eq!(ready_at([0, 3], None, &format!("{in_china} demand.orders.timezone=UTC")), "01 08:00, 01 11:00");
}
