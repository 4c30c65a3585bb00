//! Drivers' schedules that were worked out on paper. Each lists every duty, so a needless rest fails too.

use crate::support::{Project, Row, assert_mentions, column, text};

/// Sites on a line from W, each so many hours' drive away. The run starts on Monday 1 March.
fn project(hours: &[f64], orders: &[&str]) -> Project {
    let project = Project::with_orders(orders);
    let sites: String = hours.iter().zip('A'..).map(|(hours, id)| format!("{id},dc,{},0\n", 60.0 * hours)).collect();
    project.write("sites.csv", format!("id,kind,x,y\nW,warehouse,0,0\n{sites}"));
    project
}

fn to_a_site(hours: f64) -> Project {
    project(&[hours], &["car,2027-03-01,W,A,small,1"])
}

/// Every car is worth any trip.
fn duties(project: &Project, settings: &str) -> Vec<String> {
    project.results("run --duties", &format!("urgency.outbound.base=1e6 horizon.days=28 {settings}"));
    let (rows, ends) = (project.table("duties"), project.times("duties", "ended_at"));
    column(&rows, "activity").into_iter().zip(ends).map(|(activity, end)| format!("{activity} {end}")).collect()
}

/// `expected` has each duty with the day and time of its end.
#[track_caller]
fn assert_duties(actual: &[String], expected: &str) {
    assert_eq!(actual, expected.split(',').map(str::trim).collect::<Vec<_>>());
}

const EU: &str = "operations.driver_rules=eu";
/// Lifts the limits of the Directive on working time, which mostly bind before the Regulation's do.
const DRIVING_ALONE: &str = "operations.driver_limits={work_break_after_hours=24,long_day_hours=24,night_work_hours=24,\
    weekly_work_hours=168,average_weekly_work_hours=168}";
const ALLOWANCES: &str = "operations.driver_rules=eu operations.driver_allowances=true";
const US: &str = "operations.driver_rules=us";
const CHINA: &str = "operations.driver_rules=china operations.driving_hours_per_day=10";
const SUNDAYS: &str = "operations.driving_bans=[{from='sun',to='sun'}]";

#[test]
fn in_the_eu_a_break_follows_four_and_a_half_hours_and_a_rest_nine() {
    assert_duties(&duties(&to_a_site(4.5), EU), "drive 01 12:30, break 01 13:15, drive 01 17:45");
    assert_duties(
        &duties(&to_a_site(5.0), EU),
        "drive 01 12:30, break 01 13:15, drive 01 17:45, rest 02 04:45, drive 02 05:45",
    );
}

#[test]
fn in_the_eu_loading_is_no_break_but_a_wait_is() {
    let with_a_stop = duties(&to_a_site(3.0), &format!("{EU} operations.minutes_per_stop=60"));
    assert_duties(&with_a_stop, "drive 01 11:00, work 01 12:00, drive 01 13:30, break 01 14:15, drive 01 15:45");
    let with_a_wait =
        duties(&to_a_site(3.0), &format!("{EU} operations.minutes_per_stop=60 operations.dc_hours=['12:00','18:00']"));
    assert_duties(&with_a_wait, "drive 01 11:00, break 01 11:45, wait 01 12:00, work 01 13:00, drive 01 16:00");
}

#[test]
fn in_the_eu_all_work_ends_thirteen_hours_into_the_shift() {
    let long_stop = duties(&to_a_site(2.0), &format!("{EU} {DRIVING_ALONE} operations.minutes_per_stop=600"));
    assert_duties(&long_stop, "drive 01 10:00, work 01 20:00, drive 01 21:00, rest 02 08:00, drive 02 09:00");
    // The stop would end at 21:30. So the rest begins on arrival, and the site is open again when it ends.
    let late_stop =
        duties(&to_a_site(2.0), &format!("{EU} operations.minutes_per_stop=90 operations.dc_hours=['20:00','23:00']"));
    assert_duties(&late_stop, "drive 01 10:00, rest 01 21:00, work 01 22:30, drive 02 00:30");
}

#[test]
fn in_the_eu_a_weekly_rest_begins_within_six_days() {
    // Days of 4 hours' driving and 20 of rest stay far below the weekly 56.
    let short_days = "operations.driver_limits={daily_driving_hours=4,daily_rest_hours=20}";
    let all = duties(&to_a_site(13.0), &format!("{EU} {short_days}"));
    assert_duties(&all[10..], "drive 06 12:00, rest 08 09:00, drive 08 11:00");
}

#[test]
fn in_the_eu_a_week_has_56_hours_and_two_have_90() {
    let all = duties(&to_a_site(50.0), &format!("{EU} {DRIVING_ALONE}"));
    // A day takes 20:45, so the seventh begins on Saturday at 12:30 with 54 hours done.
    assert_duties(&all[23..27], "rest 06 12:30, drive 06 14:30, rest 08 11:30, drive 08 16:00");
    // Three days and 7 hours make 34. The last 10 hours wait for the third week.
    assert_duties(
        &all[37..],
        "rest 11 01:45, drive 11 06:15, break 11 07:00, drive 11 09:30, rest 15 00:00, drive 15 04:30, break 15 05:15, drive 15 09:45, rest 15 20:45, drive 15 21:45",
    );
}

#[test]
fn in_the_eu_six_hours_of_work_need_a_break_and_nine_need_forty_five_minutes_in_all() {
    let with_a_stop =
        |hours, minutes| duties(&to_a_site(hours), &format!("{EU} operations.minutes_per_stop={minutes}"));
    // The driver has driven, and so makes it the longer break.
    assert_duties(
        &with_a_stop(2.0, 180),
        "drive 01 10:00, work 01 13:00, drive 01 14:00, break 01 14:45, drive 01 15:45",
    );
    assert_duties(
        &with_a_stop(2.0, 300),
        "drive 01 10:00, break 01 10:45, work 01 15:45, drive 01 16:45, break 01 17:30, drive 01 18:30",
    );
    // Loading alone needs 30 minutes after six hours, and 15 more after nine.
    let loading = duties(&to_a_site(0.5), &format!("{EU} operations.minutes_per_car=600"));
    assert_duties(&loading[..5], "work 01 14:00, break 01 14:30, work 01 17:30, break 01 17:45, work 01 18:45");
}

#[test]
fn in_the_eu_a_day_with_night_work_has_ten_hours() {
    let leaving_at = |time: &str, night: &str| {
        duties(
            &to_a_site(4.0),
            &format!("{EU} operations.minutes_per_stop=150 operations.dispatch_at=['{time}'] {night}"),
        )
    };
    let by_day = "drive 01 08:00, break 01 08:45, work 01 11:15, drive 01 14:45, break 01 15:30, drive 01 16:00";
    assert_duties(&leaving_at("04:00", ""), by_day);
    // The last half hour must wait until 24 hours have passed, though the rest is over at 01:45.
    assert_duties(&leaving_at("03:00", "")[3..], "drive 01 13:45, rest 02 03:00, drive 02 03:30");
    let german = "operations.driver_limits={night_from_hour=23,night_until_hour=6}";
    assert_duties(&leaving_at("04:00", german)[3..], "drive 01 14:45, rest 02 04:00, drive 02 04:30");
}

#[test]
fn in_the_eu_a_week_has_48_hours_of_work_or_up_to_60_of_those_that_earlier_weeks_saved() {
    let hours_in_week = |project: &Project, week: &str| {
        project.results(
            "run --duties",
            &format!("urgency.outbound.base=1e6 horizon.days=28 {EU} operations.minutes_per_stop=240"),
        );
        let at = |text: &str| text.parse::<chrono::NaiveDateTime>().unwrap();
        let monday = at(&format!("2027-03-{week}T00:00:00"));
        let is_meant = |row: &&Row| {
            ["drive", "work"].contains(&&*row["activity"])
                && (0..168).contains(&(at(&row["began_at"]) - monday).num_hours())
        };
        let duties = project.table("duties");
        duties
            .iter()
            .filter(is_meant)
            .map(|row| (at(&row["ended_at"]) - at(&row["began_at"])).num_minutes())
            .sum::<i64>() as f64
            / 60.0
    };
    // Each trip is 11 hours of work, and there is one for every day. The week ends before a stop of four hours.
    assert_eq!(hours_in_week(&project(&[3.5], &["car,2027-03-01,W,A,small,80"]), "01"), 4.0 * 11.0 + 3.5);
    assert_eq!(hours_in_week(&project(&[3.5], &["car,2027-03-08,W,A,small,80"]), "08"), 5.0 * 11.0 + 3.5);
}

#[test]
fn with_the_allowances_two_days_have_ten_hours_and_three_rests_have_nine() {
    let all = duties(&to_a_site(20.0), &format!("{ALLOWANCES} {DRIVING_ALONE}"));
    let rests: Vec<String> = all.iter().filter(|duty| duty.starts_with("rest")).cloned().collect();
    // Ten hours and two breaks take 11:30, and nine hours and one break take 9:45.
    assert_duties(&rests, "rest 02 04:30, rest 03 01:00, rest 03 19:45, rest 04 16:30");
    let gate = "operations.dc_hours=['10:15','18:00'] operations.minutes_per_stop=10";
    assert_duties(
        &duties(&to_a_site(2.0), &format!("{ALLOWANCES} {gate} operations.driver_limits.break_after_hours=3")),
        "drive 01 10:00, wait 01 10:15, work 01 10:25, drive 01 11:25, break 01 11:55, drive 01 12:55",
    );
}

#[test]
fn with_the_allowances_a_weekly_rest_of_a_day_is_made_up_by_the_next() {
    let short_days = "operations.driver_limits={daily_driving_hours=3,daily_rest_hours=21}";
    let all = duties(&to_a_site(30.0), &format!("{ALLOWANCES} {short_days}"));
    let at = |duty: &String| {
        let digits = &duty[duty.len() - 8..];
        24 * digits[..2].parse::<i64>().unwrap() + digits[3..5].parse::<i64>().unwrap()
    };
    let long_rests = all.windows(2).map(|pair| at(&pair[1]) - at(&pair[0])).filter(|&hours| hours > 21);
    assert_eq!(long_rests.take(2).collect::<Vec<_>>(), [24, 45 + 21]);
}

#[test]
fn in_the_us_a_break_follows_eight_hours_and_a_rest_eleven() {
    assert_duties(
        &duties(&to_a_site(6.0), US),
        "drive 01 16:00, break 01 16:30, drive 01 19:30, rest 02 05:30, drive 02 06:30",
    );
    // Half an hour of unloading serves as the break.
    assert_duties(
        &duties(&to_a_site(5.0), &format!("{US} operations.minutes_per_stop=30")),
        "drive 01 13:00, work 01 13:30, drive 01 18:30",
    );
}

#[test]
fn in_the_us_driving_ends_with_the_fourteenth_hour_but_other_work_need_not() {
    let long_stop = |minutes: u32| duties(&to_a_site(2.0), &format!("{US} operations.minutes_per_stop={minutes}"));
    assert_duties(&long_stop(660), "drive 01 10:00, work 01 21:00, drive 01 22:00, rest 02 08:00, drive 02 09:00");
    assert_duties(&long_stop(780), "drive 01 10:00, work 01 23:00, rest 02 09:00, drive 02 11:00");
}

#[test]
fn in_the_us_seventy_hours_on_duty_need_a_restart() {
    // A day takes 21:30, so the seventh begins on Saturday at 17:00 with 66 hours done.
    let all = duties(&to_a_site(36.0), US);
    assert_duties(&all[23..], "rest 06 17:00, drive 06 21:00, rest 08 07:00, drive 08 09:00");
}

#[test]
fn in_china_a_break_of_twenty_minutes_comes_on_top_of_the_daily_limit() {
    let project = to_a_site(5.5);
    let expected =
        "drive 01 12:00, break 01 12:20, drive 01 16:20, break 01 16:40, drive 01 18:40, rest 02 08:40, drive 02 09:40";
    let own_limit = "operations.driver_rules=china operations.driver_limits.daily_driving_hours=10";
    assert_duties(&duties(&project, own_limit), expected);
    assert_duties(&duties(&project, CHINA), expected);
    assert_mentions(
        &project.json("out/summary.json")["assumptions"].to_string(),
        &["14 hours after 10 (an assumption"],
    );
}

#[test]
fn a_ban_stops_driving_but_not_unloading_and_counts_as_a_rest() {
    let project = project(&[2.0], &["car,2027-03-06,W,A,small,1"]);
    let settings = format!("{EU} {SUNDAYS} operations.dispatch_at=['22:00'] operations.minutes_per_stop=60");
    assert_duties(&duties(&project, &settings), "drive 07 00:00, work 07 01:00, rest 08 00:00, drive 08 02:00");
    let dated = "operations.driving_bans=[{from=2027-03-01T09:00:00,to='2027-03-01T09:30'}]";
    assert_duties(&duties(&to_a_site(1.0), dated), "drive 01 09:00, wait 01 09:30, drive 01 10:30");
}

#[test]
fn an_owned_carriers_driver_brings_hours_from_the_last_trip_and_a_hired_one_comes_rested() {
    let project = project(&[4.0], &["one,2027-03-01,W,A,small,1", "two,2027-03-01 12:00,W,A,small,1"]);
    let settings = format!("{EU} operations.dispatch_at=['08:00','18:00']");
    // The first trip ends at 16:45 with 8 hours done. To drive the hour that is left and then rest by
    // the road would bring the second home at 13:45, so the rest is taken first. It is over at 03:45, but night
    // work would leave two hours of the first day's ten.
    assert_duties(&duties(&project, &settings)[3..], "rest 02 04:00, drive 02 08:30, break 02 09:15, drive 02 12:45");
    let hired = format!("{settings} fleet.own.hired=true fleet.own.cost_per_day=0 fleet.own.count=2");
    assert_duties(&duties(&project, &hired)[3..], "drive 01 22:30, break 01 23:15, drive 02 02:45");
    // By 08:00 the next day the rest at home is long enough.
    assert_duties(&duties(&project, EU)[3..], "drive 02 12:30, break 02 13:15, drive 02 16:45");
}

#[test]
fn a_driver_with_hours_left_sets_off_if_a_rest_first_would_be_slower() {
    let project = project(&[2.0, 6.0], &["one,2027-03-01,W,A,small,1", "two,2027-03-01 12:00,W,B,small,1"]);
    // Five hours are left at 13:00. After a rest until 23:00, the twelve would need a second one.
    let all = duties(&project, &format!("{EU} operations.dispatch_at=['08:00','13:00']"));
    assert_duties(
        &all[1..],
        "drive 01 17:30, break 01 18:15, drive 01 18:45, rest 02 05:45, drive 02 10:15, break 02 11:00, drive 02 13:30",
    );
}

#[test]
fn loading_waits_for_the_end_of_a_rest_at_home() {
    let project = project(&[5.0], &["one,2027-03-01,W,A,small,1", "two,2027-03-01 12:00,W,A,small,1"]);
    // Ten hours at the wheel, two breaks and one car on and off bring the first trip home at 19:00.
    let all = duties(&project, &format!("{CHINA} operations.minutes_per_car=10"));
    assert_duties(&all[7..11], "drive 01 19:00, rest 02 09:00, work 02 09:10, drive 02 13:10");
}

#[test]
fn a_rest_that_began_at_home_is_finished_and_a_rested_driver_goes_first() {
    let project = project(&[4.5], &["one,2027-03-01,W,A,small,1", "two,2027-03-01 12:00,W,A,small,1"]);
    let settings = format!("{EU} operations.dispatch_at=['08:00','23:00']");
    assert_duties(&duties(&project, &settings)[3..5], "rest 02 04:45, drive 02 09:15");
    assert_duties(&duties(&project, &format!("{settings} fleet.own.count=2"))[3..4], "drive 02 03:30");
    assert_eq!(column(&project.table("trips"), "carrier"), ["own-1", "own-2"]);
    // A driver who must rest until the next dispatch is not sent at this one.
    duties(&project, &format!("{EU} operations.dispatch_at=['08:00','18:00','23:00']"));
    assert_eq!(project.times("trips", "dispatched_at"), ["01 08:00", "01 23:00"]);
}

#[test]
fn under_the_simple_rules_the_table_is_written_on_request_only() {
    let project = to_a_site(6.0);
    assert_duties(
        &duties(&project, "operations.driving_hours_per_day=10"),
        "drive 01 18:00, rest 02 08:00, drive 02 10:00",
    );
    assert_mentions(&text(&project.read("out/report.html")), &["The drivers' hours"]);
    project.kpis("");
    assert!(!project.path("out/duties.csv").exists());
    project.kpis(EU);
    assert!(project.path("out/duties.parquet").exists());
}

#[test]
fn figures_and_bans_that_cannot_be_meant_are_refused_or_warned_of() {
    let project = to_a_site(1.0);
    let cases = [
        ("operations.driver_limits.break_minutes=30", "set operations.driver_rules"),
        ("operations.driver_rules=china --set operations.driver_limits.cycle_hours=60", "have no such limit"),
        ("operations.driver_rules=eu --set operations.driver_limits.shift_hours=0", "from 0.5 to 24"),
        ("operations.driver_rules=eu --set operations.driver_limits.weekly_rest_hours=120", "from 1 to 72"),
        ("operations.driver_allowances=true", "set operations.driver_rules to that"),
        ("operations.driver_rules=eu --set operations.driver_limits.night_until_hour=24", "leaves no night"),
        ("operations.driving_bans=[{from='sunday',to='sun'}]", "write it like"),
        ("operations.driving_bans=[{from='sun',to=2027-03-07}]", "both ends alike"),
        ("operations.driving_bans=[{from=2027-03-07,to=2027-03-01}]", "does not end after it starts"),
        ("operations.driving_bans=[{from='mon',to='thu'},{from='fri',to='sun'}]", "less than an hour a week"),
    ];
    for (setting, message) in cases {
        assert_mentions(&project.fail(&format!("run . --set {setting}")), &[message]);
    }
    project.kpis(EU);
    assert_mentions(&project.warnings(), &["driving_hours_per_day = 24 has no effect"]);
}
