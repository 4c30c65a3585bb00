//! Gives a scenario next month's tables. It shows what would change before anything does.

use std::path::Path;

use maud::{Markup, html};

use super::preview::Remark;
use super::settings::SAVING;
use crate::input::{InputError, Override, shell_word};
use crate::serve::draft::Draft;
use crate::serve::exchange::{Answer, App, Parameters, go_to, shown};
use crate::serve::layout::{Step, command, document, drop_zone, problem, steps, warning};
use crate::serve::request::scenario_word;
use crate::starter::{NewTables, Update};
use crate::study::locked;

/// The files of one upload, as an update of a scenario.
struct Proposal {
    folder: String,
    new: NewTables,
    /// The files that hold none of the tables that an update takes.
    unused: Vec<String>,
    answers: Vec<Override>,
    update: Result<Update, InputError>,
}

impl Proposal {
    fn new(app: &App, file: &str, parameters: &Parameters) -> Result<Self, InputError> {
        let folder = app.workspace.upload(parameters.get("upload"))?;
        let draft = Draft::new(&app.workspace, &folder, std::iter::empty());
        let (new, unused) = draft.as_new_tables(parameters.get("orders") != "replace");
        let answers: Vec<Override> = parameters.all("set").filter_map(|text| text.parse().ok()).collect();
        let update = match new.is_empty() {
            true => Err(InputError::new(&folder, "has no workbook, orders or sites; drop one of those")),
            false => Update::prepare(Path::new(file), &new, &answers, app.workspace.files()),
        };
        Ok(Self { folder, new, unused, answers, update })
    }

    fn command(&self, file: &str) -> String {
        let NewTables { workbook, sites, orders, append } = &self.new;
        let options = workbook.iter().map(|path| ("from", path)).chain(sites.iter().map(|path| ("sites", path)));
        let options = options.chain(orders.iter().map(|path| ("orders", path)));
        let mut words = vec![format!("carhaul update {}", scenario_word(file))];
        words.extend(options.map(|(option, path)| format!("--{option} {}", shell_word(&path.to_string_lossy()))));
        words.extend(append.then(|| "--append".into()));
        words.extend(self.answers.iter().map(Override::flag));
        words.join(" ")
    }
}

pub fn show(app: &App, parameters: &Parameters) -> Answer {
    let file = parameters.scenario(&app.workspace)?;
    let proposal = parameters.has("upload").then(|| Proposal::new(app, file, parameters)).transpose()?;
    shown(page(file, parameters, proposal.as_ref()))
}

pub fn apply(app: &App, parameters: &Parameters) -> Answer {
    let (file, _turn) = (parameters.scenario(&app.workspace)?, locked(&SAVING));
    let proposal = Proposal::new(app, file, parameters)?;
    let Ok(update) = &proposal.update else { return shown(page(file, parameters, Some(&proposal))) };
    // The copies go to a subfolder, which must be no link that leads out.
    app.workspace.tree(&Path::new(".").join(file).with_file_name("inputs").to_string_lossy())?;
    update.write()?;
    go_to(&Step::Ask.address(file))
}

fn page(file: &str, parameters: &Parameters, proposal: Option<&Proposal>) -> Markup {
    let body = html! {
        p { "Give this scenario a new export. Your figures, comments and corrections stay, and the demand is fitted again." }
        @if let Some(proposal) = proposal {
            form action="/update" {
                input type="hidden" name="file" value=(file);
                input type="hidden" name="upload" value=(parameters.get("upload"));
                (outcome(proposal))
            }
            (command(&proposal.command(file)))
        }
        div data-next={ (Step::Update.address(file)) "&upload=" } { (drop_zone("Drop a workbook or CSV files here, or choose them: ", None)) }
    };
    document("Next month's tables", steps(file, Some(Step::Update)), body)
}

fn outcome(Proposal { folder, new, unused, answers, update }: &Proposal) -> Markup {
    let [(chosen, meaning), (other, label)] = match new.append {
        true => [("add", "The new orders come on top of the old ones."), ("replace", "Replace the old orders instead")],
        false => [("replace", "The new orders replace the old ones."), ("add", "Add to the old orders instead")],
    };
    html! {
        // Enter in a field presses the form's first button.
        button.unseen tabindex="-1" aria-hidden="true" {}
        // Its field comes before the hidden one, and so counts if it is pressed.
        p.row { (meaning) button name="orders" value=(other) { (label) } }
        input type="hidden" name="orders" value=(chosen);
        @for answer in answers { input type="hidden" name="set" value=(answer); }
        @for path in unused { (warning(&format!("{path} is not used: an update takes one workbook, orders and one table of sites."))) }
        @match update {
            Ok(update) => {
                h2 { "After the update" }
                ul.list #changes { @for line in &update.news { li { (line) } } }
                @for text in &update.warnings { (warning(text)) }
                details { summary { "How the tables were read" } ul.list { @for line in &update.readings { li { (line) } } } }
                div.actions { button.primary formmethod="post" { "Update the scenario" } }
            }
            Err(error) => {
                (problem("These tables cannot be used yet, and nothing has been changed."))
                @for message in error.lines() { (Remark { message, is_error: true }.shown(folder)) }
                @for message in error.hints() { (Remark { message, is_error: false }.shown(folder)) }
                label { "A setting, as a message above names it after --set " input name="set"; }
            }
        }
    }
}
