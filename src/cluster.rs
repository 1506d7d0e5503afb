//! Shares one run among processes or machines. Images modulo different primes are independent, so a scheduler of
//! your choice can compute them anywhere; libore has no network code.
//!
//! ```
//! use ore::cluster::{self, Merged};
//! use ore::{Matrix, Options, Part, Ring, Task};
//!
//! let (ring, options) = (Ring::parse("QQ(t)[D; differential]")?, Options::new());
//! let f = Matrix::parse(&ring, "[[D^3 + t], [t*D^2 - 5]]", &options)?;
//! let problem = cluster::describe(Task::Nullspace, &[&f], &options)?;
//! let mut shares: Vec<Vec<u8>> = Vec::new();
//! let answer = loop {
//!     match cluster::merge(&problem, &shares.iter().map(Vec::as_slice).collect::<Vec<_>>(), &options)? {
//!         Merged::Answer(answer) => break answer,
//!         Merged::Wanted(numbers) => {
//!             for number in numbers {
//!                 shares.push(cluster::share(&problem, number, &options)?); // on any machine
//!             }
//!         }
//!     }
//! };
//! assert_eq!(answer.matrix(Part::Basis).unwrap().rows(), 1);
//! # Ok::<(), ore::Error>(())
//! ```

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use crate::api::{perform, require_inputs};
use crate::control::{Error, parallel_map, reserve, supervise};
use crate::persist::{Description, Reader, RecordKind, Writer, digest};
use crate::request::{Answer, Exchange, Options, Task};
use crate::ring::Matrix;

/// A million shares would hold integers of some hundred million bits.
const MOST_SHARES: u64 = 1 << 20;

/// What a merge gives.
#[derive(Clone, Debug)]
pub enum Merged {
    /// The shares sufficed, and this process has checked the answer.
    Answer(Answer),
    /// The numbers of the shares to compute next. Any others that are new would do as well.
    Wanted(Vec<u64>),
}

/// The problem as bytes: the task, its inputs and settings, and `primitive` and `certify`.
pub fn describe(task: Task, inputs: &[&Matrix], options: &Options) -> Result<Vec<u8>, Error> {
    require_inputs(task, inputs)?;
    supervise(&options.budget, || Description::new(task, inputs, options).encode())
}

/// The images of a described problem at the primes of one share, as bytes. Shares are numbered from 0.
///
/// Of the options, only threads, limits, the monitor and `portable` count.
pub fn share(problem: &[u8], number: u64, options: &Options) -> Result<Vec<u8>, Error> {
    if number >= MOST_SHARES {
        return Err(Error::limit(format!("the number of a share must be below {MOST_SHARES}")));
    }
    supervise(&options.budget, || {
        let images = match play(problem, Exchange::Produce(number), options)? {
            Err(Exchange::Produced(images)) => images,
            _ => Vec::new(),
        };
        let mut writer = Writer::default();
        writer.bytes(&digest(problem));
        writer.word(number);
        writer.word(images.len() as u64);
        images.into_iter().for_each(|image| writer.bytes(&image));
        Ok(writer.sealed(RecordKind::Share))
    })
}

/// Lifts and checks the answer, or says which shares to compute next. Duplicates, damaged shares and those of other
/// problems are passed over. A task that needs no images answers with no shares.
///
/// Of the options, only threads, limits, the monitor and `portable` count.
pub fn merge(problem: &[u8], shares: &[&[u8]], options: &Options) -> Result<Merged, Error> {
    supervise(&options.budget, || {
        let key = digest(problem);
        let open = |share: &&[u8]| {
            let mut reader = Reader::unseal(share, RecordKind::Share)?.ok()?;
            (reader.bytes()? == key).then_some(())?;
            reserve(share.len());
            Some((
                reader.word().filter(|&number| number < MOST_SHARES)?,
                reader.list(|reader| Some(reader.bytes()?.to_vec()))?,
            ))
        };
        let whole: BTreeMap<u64, Vec<Vec<u8>>> = parallel_map(shares.iter(), open).into_iter().flatten().collect();
        let wanted = (0..).filter(|number| !whole.contains_key(number)).take(1 + whole.len() / 4).collect();
        // An empty share says that its worker found nothing to share out.
        let role = if whole.values().any(Vec::is_empty) {
            Exchange::Over
        } else {
            Exchange::Consume(whole.into_values().flatten().collect())
        };
        Ok(play(problem, role, options)?.map_or(Merged::Wanted(wanted), Merged::Answer))
    })
}

/// Runs the task, up to its answer or to the outcome of the exchange.
fn play(problem: &[u8], role: Exchange, local: &Options) -> Result<Result<Answer, Exchange>, Error> {
    let Some(Description { task, inputs, mut options }) = Description::decode(problem, local)? else {
        return Err(Error::bad_input("the bytes are not a described problem, or they are damaged"));
    };
    let exchange = Arc::new(Mutex::new(role));
    options.exchange = Some(exchange.clone());
    let answer = perform(task, &inputs.iter().collect::<Vec<_>>(), &options);
    match std::mem::replace(&mut *exchange.lock().unwrap_or_else(PoisonError::into_inner), Exchange::Over) {
        outcome @ (Exchange::Produced(_) | Exchange::Short) => Ok(Err(outcome)),
        _ => answer.map(Ok),
    }
}
