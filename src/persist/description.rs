//! A whole problem as bytes: its task, its settings and its matrices, all as text.

use std::fmt;
use std::str::FromStr;

use super::{Reader, RecordKind, Writer};
use crate::control::{Error, Result};
use crate::request::{End, Options, Setting, SolutionKind, Task};
use crate::ring::{Matrix, Ring};
use crate::text::read_matrix;

pub(crate) struct Description {
    pub task: Task,
    pub inputs: Vec<Matrix>,
    pub options: Options,
}

/// The value of a setting as text; `None` while it has no value.
fn setting_text(setting: Setting, options: &Options) -> Option<String> {
    fn list<T: ToString>(values: &Option<Vec<T>>) -> Option<String> {
        Some(values.as_ref()?.iter().map(T::to_string).collect::<Vec<_>>().join(","))
    }
    let flag = |set: bool| set.then(String::new);
    match setting {
        Setting::Shifts => list(&options.shifts),
        Setting::Transformation => flag(options.transformation),
        Setting::Columns => flag(options.columns),
        Setting::Order => list(&options.order),
        Setting::DegreeType => list(&options.degree_type),
        Setting::Cofactors => flag(options.cofactors),
        Setting::Claim => options.claim.map(|task| task.name().into()),
        Setting::End => Some(options.end.name().into()),
        Setting::OneStep => flag(options.one_step),
        Setting::Kind => Some(options.kind.name().into()),
        Setting::Terms => options.terms.map(|terms| terms.to_string()),
        Setting::Point => options.point.clone(),
        Setting::Start => options.start.map(|start| start.to_string()),
        Setting::Unknown => Some(options.unknown.to_string()),
        Setting::FirstOrder => flag(options.first_order),
        Setting::Skip => Some(options.skip.to_string()),
    }
}

fn with_setting(options: Options, name: &str, text: &str) -> Option<Options> {
    fn list<T: FromStr>(text: &str) -> Option<Vec<T>> {
        text.split_terminator(',').map(|item| item.parse().ok()).collect()
    }
    Some(match (Setting::from_name(name), name) {
        (Some(Setting::Shifts), _) => options.shifts(list(text)?),
        (Some(Setting::Transformation), _) => options.transformation(true),
        (Some(Setting::Columns), _) => options.columns(true),
        (Some(Setting::Order), _) => options.order(list(text)?),
        (Some(Setting::DegreeType), _) => options.degree_type(list(text)?),
        (Some(Setting::Cofactors), _) => options.cofactors(true),
        (Some(Setting::Claim), _) => options.claim(Task::from_name(text)?),
        (Some(Setting::End), _) => options.end(End::from_name(text)?),
        (Some(Setting::OneStep), _) => options.one_step(true),
        (Some(Setting::Kind), _) => options.kind(SolutionKind::from_name(text)?),
        (Some(Setting::Terms), _) => options.terms(text.parse().ok()?),
        (Some(Setting::Point), _) => options.point(text),
        (Some(Setting::Start), _) => options.start(text.parse().ok()?),
        (Some(Setting::Unknown), _) => options.unknown(text.parse().ok()?),
        (Some(Setting::FirstOrder), _) => options.first_order(true),
        (Some(Setting::Skip), _) => options.skip(text.parse().ok()?),
        (None, "primitive") => options.primitive(true),
        (None, "certify") => options.certify(true),
        (None, _) => return None,
    })
}

impl Description {
    pub fn new(task: Task, inputs: &[&Matrix], options: &Options) -> Self {
        Self { task, inputs: inputs.iter().map(|&input| input.clone()).collect(), options: options.clone() }
    }

    fn settings(&self) -> Vec<(&'static str, String)> {
        let own = self.task.settings().iter();
        own.filter_map(|&setting| Some((setting.name(), setting_text(setting, &self.options)?))).collect()
    }

    /// Whether the two differ at most in how the answer is scaled or proved.
    pub fn is_the_problem_of(&self, other: &Self) -> bool {
        self.task == other.task && self.inputs == other.inputs && self.settings() == other.settings()
    }

    pub fn encode(&self) -> Result<Vec<u8>> {
        let mut settings = self.settings();
        let flags = [("primitive", self.options.primitive), ("certify", self.options.certify)];
        settings.extend(flags.into_iter().filter(|&(_, set)| set).map(|(name, _)| (name, String::new())));
        let mut writer = Writer::default();
        writer.bytes(self.task.name().as_bytes());
        writer.word(settings.len() as u64);
        for (name, text) in settings {
            writer.bytes(name.as_bytes());
            writer.bytes(text.as_bytes());
        }
        writer.word(self.inputs.len() as u64);
        for input in &self.inputs {
            writer.bytes(input.ring().to_string().as_bytes());
            writer.bytes(input.text()?.as_bytes());
        }
        Ok(writer.sealed(RecordKind::Problem))
    }

    /// `None` unless the bytes are a whole description. Of `local`, only how to run counts, not what to compute.
    pub fn decode(bytes: &[u8], local: &Options) -> Result<Option<Self>> {
        let mut reader = match Reader::unseal(bytes, RecordKind::Problem) {
            None => return Ok(None),
            Some(Ok(reader)) => reader,
            Some(Err(version)) => {
                return Err(Error::bad_input(format!("the problem has format {version}, of a later libore")));
            }
        };
        let mut fields = || {
            let task = Task::from_name(reader.text()?)?;
            let [settings, inputs] = [0; 2].map(|_| reader.list(|reader| Some((reader.text()?, reader.text()?))));
            let plain = Options { budget: local.budget.clone(), ..Options::default() };
            let options =
                settings?.into_iter().try_fold(plain, |options, (name, text)| with_setting(options, name, text))?;
            Some((task, options, inputs?))
        };
        let (task, options, inputs) = fields()
            .ok_or_else(|| Error::bad_input("the problem has a task or a setting that this libore does not know"))?;
        let input = |(ring, matrix)| read_matrix(&Ring::parse(ring)?, matrix, None);
        let inputs = inputs.into_iter().map(input).collect::<Result<_>>()?;
        Ok(Some(Self { task, inputs, options }))
    }
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.task.name())?;
        for (name, text) in self.settings() {
            write!(f, " --{name}{}{text}", if text.is_empty() { "" } else { "=" })?;
        }
        for (index, input) in self.inputs.iter().enumerate() {
            let joint = if index == 0 { "of" } else { "and" };
            write!(f, " {joint} a {} by {} matrix over {}", input.rows(), input.columns(), input.ring())?;
        }
        Ok(())
    }
}
