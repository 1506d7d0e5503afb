//! Images as bytes, and the checkpoint folder that holds them.

use std::fs;
use std::path::{Path, PathBuf};

use super::image::{Image, Layout, RowLayout};
use super::lifting::Archive;
use super::sample::{Goal, Position, Question};
use crate::arith::{Fraction, Poly, PrimeField, Residues, is_prime};
use crate::control::{Result, checkpoint, report, reserve};
use crate::persist::{Digest, Reader, RecordKind, Writer, digest, write_whole};
use crate::ring::Delta;

/// Names a question, whatever task it came from.
pub(super) fn key(question: &Question) -> Digest {
    fn poly(writer: &mut Writer, poly: &Poly) {
        reserve(8 * poly.words());
        writer.word(poly.len() as u64);
        for (monomial, c) in poly.terms() {
            writer.sizes(monomial.iter().map(|&e| e as usize));
            writer.word(2 * c.as_limbs().len() as u64 + u64::from(c.is_negative()));
            c.as_limbs().iter().for_each(|&limb| writer.word(limb));
        }
    }
    let mut writer = Writer::default();
    let (derivation, inner): (&[Fraction], &[Fraction]) = match question.twist.derivation() {
        Delta::Zero => (&[], &[]),
        Delta::Derivation(values) => (values, &[]),
        Delta::Inner(c) => (&[], std::slice::from_ref(c)),
    };
    for fractions in [question.twist.images().unwrap_or_default(), derivation, inner] {
        writer.word(fractions.len() as u64);
        for fraction in fractions {
            poly(&mut writer, fraction.numerator());
            poly(&mut writer, &fraction.denominator());
        }
    }
    match question.goal {
        Goal::Basis(problem) | Goal::Pivots(problem) => {
            writer.sizes([0, problem.eliminated, problem.shifts.len()].into_iter());
            problem.shifts.iter().for_each(|shift| writer.bytes(&shift.to_le_bytes()));
        }
        Goal::Mahler(_, order) => writer.sizes([&[1], order].concat().into_iter()),
    }
    for entry in question.goal.rows().iter().flat_map(|row| &row.entries) {
        writer.word(entry.len() as u64);
        entry.iter().for_each(|c| poly(&mut writer, c));
    }
    digest(&writer.0)
}

/// An image with all that is needed to lift it.
pub(super) struct StoredImage {
    pub attempt: u32,
    pub layout: Layout,
    pub image: Image,
}

pub(super) fn encode(key: &Digest, attempt: u32, layout: &Layout, image: &Image) -> Writer {
    let mut writer = Writer::default();
    writer.bytes(key);
    [attempt.into(), image.field.modulus(), image.hint, layout.0.len() as u64]
        .into_iter()
        .for_each(|word| writer.word(word));
    for (row, &lead) in layout.0.iter().zip(&image.leads) {
        writer.sizes(row.sides.iter().copied());
        writer.sizes(row.positions.iter().map(|at| at.column));
        writer.sizes(row.positions.iter().map(|at| at.power));
        writer.word(lead as u64);
    }
    reserve(16 * layout.size());
    writer.bytes(&match &image.residues {
        Residues::Narrow(words) => words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>(),
        Residues::Wide(words) => words.iter().flat_map(|word| word.to_le_bytes()).collect(),
    });
    writer
}

/// `None` unless the fields are a well-formed image of the question with this key.
pub(super) fn decode(key: &Digest, variables: usize, mut reader: Reader) -> Option<StoredImage> {
    (reader.bytes()? == key).then_some(())?;
    let (attempt, p, hint) = (u16::try_from(reader.word()?).ok()?.into(), reader.word()?, reader.word()?);
    let field = (p > 1 << 8 && p < 1 << 63 && is_prime(p) && hint < p).then(|| PrimeField::new(p))?;
    let row = |reader: &mut Reader| {
        let (sides, columns, powers, lead) = (reader.sizes()?, reader.sizes()?, reader.sizes()?, reader.size()?);
        let positions = columns.iter().zip(&powers).map(|(&column, &power)| Position { column, power }).collect();
        let row = RowLayout { positions, sides };
        (row.sides.len() == variables && !row.positions.is_empty() && lead < row.volume()).then_some((row, lead))
    };
    let (rows, leads) = reader.list(row)?.into_iter().unzip();
    let (layout, bytes) = (Layout(rows), reader.bytes()?);
    reserve(bytes.len());
    let mut residues = Residues::with_capacity(&field, 0);
    let (count, greatest) = match &mut residues {
        Residues::Narrow(words) => {
            words.extend(bytes.as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes)));
            (words.len(), u64::from(*words.iter().max()?))
        }
        Residues::Wide(words) => {
            words.extend(bytes.as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes)));
            (words.len(), *words.iter().max()?)
        }
    };
    (count == layout.size() && greatest < p).then_some(StoredImage {
        attempt,
        layout,
        image: Image { field, leads, hint, residues },
    })
}

/// The images of one question in a checkpoint folder.
pub(super) struct Folder {
    path: PathBuf,
    key: Digest,
    variables: usize,
}

impl Folder {
    pub fn new(checkpoint: &Path, question: &Question) -> Self {
        let key = key(question);
        let name: String = key[..12].iter().map(|byte| format!("{byte:02x}")).collect();
        Self { path: checkpoint.join(format!("images-{name}")), key, variables: question.domain().variables }
    }
}

impl Archive for Folder {
    /// What cannot be read is passed over, and so computed again.
    fn restore(&self, attempt: u32, layout: &Layout, take: &mut dyn FnMut(Image)) {
        let paths = fs::read_dir(&self.path).into_iter().flatten().flatten().map(|entry| entry.path());
        for (count, path) in paths.filter(|path| path.extension().is_some_and(|end| end == "image")).enumerate() {
            report("reading the checkpoint", count, 0);
            checkpoint(1 << 14);
            reserve(fs::metadata(&path).map_or(0, |file| file.len() as usize));
            let Ok(bytes) = fs::read(path) else { continue };
            let stored = Reader::unseal(&bytes, RecordKind::Image)
                .and_then(|reader| decode(&self.key, self.variables, reader.ok()?));
            if let Some(stored) = stored.filter(|stored| stored.attempt == attempt && stored.layout == *layout) {
                take(stored.image);
            }
        }
    }

    fn save(&self, attempt: u32, layout: &Layout, image: &Image) -> Result<()> {
        let path = self.path.join(format!("{attempt}-{}.image", image.field.modulus()));
        write_whole(&path, &encode(&self.key, attempt, layout, image).sealed(RecordKind::Image))
    }
}
