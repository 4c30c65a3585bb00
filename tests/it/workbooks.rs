//! What a spreadsheet shows is what is read.

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};

use crate::support::{Project, assert_mentions, numbers};

/// A workbook of three cars whose sheet `change` may add to. The columns from F on are free.
fn workbook(change: impl FnOnce(&mut Worksheet)) -> Workbook {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("Cars").unwrap();
    sheet.write_row(0, 0, ["id", "ready_at", "from", "to", "class"]).unwrap();
    for (row, id) in (1..).zip(["a", "b", "c"]) {
        sheet.write_row(row, 0, [id, "2027-03-01", "W", "A", "small"]).unwrap();
    }
    change(sheet);
    workbook
}

fn saved(change: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    workbook(change).save_to_buffer().unwrap()
}

fn refusal(book: Vec<u8>) -> String {
    Project::with_orders(&[]).write("orders.csv", book).fail("run .")
}

fn number_format(code: &str) -> Format {
    Format::new().set_num_format(code)
}

#[test]
fn a_merged_cell_holds_for_each_of_its_rows_unless_it_is_a_count() {
    let merged = |header: &'static str, value: &'static str| {
        saved(move |sheet| {
            _ = sheet.write(0, 5, header).unwrap().merge_range(1, 5, 3, 5, value, &Format::new()).unwrap()
        })
    };
    let promises = Project::with_orders(&[]).cars(merged("due", "2027-03-03 18:00"), "", &["promised_at"]);
    assert_eq!(promises, ["2027-03-03T18:00:00"; 3]);
    assert_mentions(&refusal(merged("count", "3")), &["F2 is merged over several rows"]);
}

#[test]
fn a_header_may_have_two_rows() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for (column, header) in (0..).zip(["id", "from", "to", "class"]) {
        sheet.merge_range(0, column, 1, column, header, &Format::new()).unwrap();
    }
    sheet.merge_range(0, 4, 0, 5, "Ready", &Format::new()).unwrap().write_row(1, 4, ["Date", "Time"]).unwrap();
    sheet.write_row(2, 0, ["a", "W", "A", "small", "2027-03-01"]).unwrap();
    sheet.write_with_format(2, 5, 0.75, &number_format("h:mm")).unwrap();
    let cars = Project::with_orders(&[]).cars(workbook.save_to_buffer().unwrap(), "", &["ready_at"]);
    assert_eq!(cars, ["2027-03-01T18:00:00"]);
}

#[test]
fn a_hidden_sheet_is_read_only_by_name() {
    let mut book = workbook(|sheet| _ = sheet.write(0, 0, "Nickname").unwrap().write(1, 0, 5).unwrap());
    let old = book.add_worksheet().set_name("2026").unwrap().set_hidden(true);
    old.write_row_matrix(0, 0, [["id", "ready_at", "from", "to", "class"], ["old", "2027-03-01", "W", "B", "small"]])
        .unwrap();
    let (project, book) = (Project::with_orders(&[]), book.save_to_buffer().unwrap());
    assert_mentions(&refusal(book.clone()), &["[Cars]:1: there is no column \"id\"", "--set demand.orders.sheet=2026"]);
    assert_eq!(project.cars(&book, "demand.orders.columns.id=Nickname", &["car"]), ["5", "b", "c"]);
    assert_eq!(project.cars(&book, "demand.orders.sheet=2026", &["car"]), ["old"]);
}

#[test]
fn errors_and_formulas_without_a_value_name_their_cell() {
    let with_result = |result: &str| Formula::new("=Z9").set_result(result);
    let broken = saved(|sheet| _ = sheet.write(2, 0, with_result("#REF!")).unwrap());
    assert_mentions(&refusal(broken), &["[Cars]:3: id: the cell A3 shows the error #REF!"]);
    // This library stores 0 for each formula that it is given no result for.
    let formulas = saved(|sheet| {
        _ = sheet.write(0, 5, "count").unwrap().write_column(1, 5, [(); 3].map(|()| Formula::new("=1+1"))).unwrap()
    });
    assert_mentions(&refusal(formulas), &["F2 has a formula with no stored value", "3 in all"]);

    let project = Project::with_orders(&[]);
    let harmless = saved(|sheet| {
        sheet
            .write_row(0, 5, ["due", "Note"])
            .unwrap()
            .write_row(1, 5, [with_result("#N/A"), with_result("#REF!")])
            .unwrap();
    });
    assert_eq!(project.cars(harmless, "", &["promised_at"]), ["2027-03-08T00:00:00"; 3]);
    assert_mentions(&project.warnings(), &["due: shows the error #N/A, and is taken as blank"]);
}

#[test]
fn number_formats_keep_an_ids_zeros_and_a_durations_hours() {
    let project = Project::with_orders(&[]);
    let ids = saved(|sheet| {
        for (row, code) in (1..).zip(["000000", "\"ORD-\"0000", "#,##0"]) {
            sheet.write_with_format(row, 0, 417 + 1000 * (row - 1), &number_format(code)).unwrap();
        }
    });
    assert_eq!(project.cars(ids, "", &["car"]), ["000417", "2417", "ORD-1417"]);

    for code in ["[h]:mm", "h:mm"] {
        let mut roads = Workbook::new();
        let sheet = roads.add_worksheet();
        sheet
            .write_row_matrix(0, 0, [["from", "to", "km"], ["W", "A", "1500"], ["W", "B", "1600"], ["A", "B", "200"]])
            .unwrap();
        sheet.write(0, 3, "hours").unwrap().write_with_format(1, 3, 1.125, &number_format(code)).unwrap();
        project.write("roads.xlsx", roads.save_to_buffer().unwrap()).kpis("network.distances=roads.xlsx");
        assert_eq!(project.times("cars", "delivered_at")[0], "02 11:00", "{code}");
        assert_eq!(numbers(&project.table("legs"), "km")[0], 1500.0);
    }
}

#[test]
fn a_date_before_1900_is_an_error() {
    let book = saved(|sheet| _ = sheet.write_with_format(1, 1, -365, &number_format("yyyy-mm-dd")).unwrap());
    assert_mentions(&refusal(book), &["[Cars]:2: ready_at: \"1898-12-30 00:00:00\" is not a date from 1900"]);
}

#[test]
fn dates_that_a_spreadsheet_converted_by_half_are_asked_about() {
    // 2, 4 and 14 March, of which a month-first Excel has made 3 February, 3 April and text.
    let with_cells = |dates: [&'static str; 2]| {
        saved(move |sheet| {
            for (row, date) in (1..).zip(dates) {
                sheet
                    .write_with_format(row, 1, ExcelDateTime::parse_from_str(date).unwrap(), &number_format("m/d/yy"))
                    .unwrap();
            }
            sheet.write(3, 1, "14/03/2027").unwrap();
        })
    };
    let (project, swapped) = (Project::with_orders(&[]), with_cells(["2027-02-03", "2027-04-03"]));
    assert_mentions(&refusal(swapped.clone()), &["mixes date cells", "span 60 days, or 13", "swap_day_and_month=true"]);
    let right = ["2027-03-02T00:00:00", "2027-03-04T00:00:00", "2027-03-14T00:00:00"];
    assert_eq!(project.cars(swapped, "horizon.days=14 demand.orders.swap_day_and_month=true", &["ready_at"]), right);
    assert_eq!(project.cars(with_cells(["2027-03-02", "2027-03-04"]), "horizon.days=14", &["ready_at"]), right);
}

#[test]
fn rows_that_a_filter_hides_are_counted_and_can_be_left_out() {
    let mut book = workbook(|sheet| _ = sheet.set_row_hidden(2).unwrap().set_row_hidden(9).unwrap());
    book.add_worksheet().set_name("Q&A").unwrap().write(1, 0, "x").unwrap().set_row_hidden(1).unwrap();
    book.worksheets_mut().reverse();
    let (project, book) = (Project::with_orders(&[]), book.save_to_buffer().unwrap());
    assert_eq!(project.cars(&book, "", &["car"]), ["a", "b", "c"]);
    assert_mentions(&project.warnings(), &["hides 1 of its 3 rows", "skip_hidden_rows=true"]);
    for (skips, cars) in [(true, "a c"), (false, "a b c")] {
        assert_eq!(project.cars(&book, &format!("demand.orders.skip_hidden_rows={skips}"), &["car"]).join(" "), cars);
        assert_eq!(project.warnings(), "");
    }
}
