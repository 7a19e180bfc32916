//! The plain data that goes in and comes out. Serialised, it is the JSON of the command line and the package.

mod diagnostic;
mod learn;
mod model;
mod notation;
mod options;
mod outline;
mod plot;
mod predict;
mod run;
mod sets;
mod table;
mod transform;
mod tune;

use alloc::string::String;

pub use diagnostic::{Diagnostic, Severity, Source};
pub use learn::{
    DataBin, HeldOutScore, LearnOptions, LearnProgress, LearnReport, LearnStage, LearnedCondition, LearnedInput,
    LearnedRule, LearnedSet, ScoreMeasure, ScoredPair,
};
pub use model::{IterationAtom, ModelAtom, ModelFormat, ModelOptions, ModelReport};
pub use notation::TraceFormat;
pub use options::{Method, Options, Project, Settings, TuneOptions};
pub use outline::{CheckReport, ConnectiveInfo, DomainInfo, PredicateInfo, RuleInfo, SymbolInfo, SymbolKind};
pub use plot::{PlotInput, PlotOptions, PlotReport};
pub use predict::{
    DegreeMap, ModelDescription, ModelInput, ModelTarget, PredictReport, PredictedRow, Prediction, TargetKind,
};
pub use run::{Answer, Degree, Output, RunReport, StepKind, Stop, TraceExtent, TraceNode, TraceReport, Valuation};
pub use sets::{CasePoint, DefuzzifyInfo, GoalInput, SetInfo, SetsReport, ShapeInfo};
pub use table::{ColumnInfo, ColumnKind, ImportOptions, ImportReport, TablePreview};
pub use transform::{ExportFormat, TextReport};
pub use tune::{
    CaseReport, Outlook, Progress, Ranked, ScoreReport, Sensitivity, SensitivityPoint, Status, TuneReport, Validation,
};

/// Names with their values as text, in order of first appearance: bindings, or a symbolic substitution.
pub type TextMap = indexmap::IndexMap<String, String, foldhash::fast::FixedState>;
