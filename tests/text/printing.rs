//! The five formats.

use ore::{Answer, Format, Matrix, Options, Part, Task};

use crate::{DIFFERENTIAL, read};

const PLAIN: [Format; 4] = [Format::Text, Format::Json, Format::Maple, Format::Sage];

fn printed(matrix: &Matrix, format: Format) -> String {
    matrix.format(format, &Options::new()).unwrap()
}

fn answer(task: Task, ring: &str, text: &str) -> Answer {
    ore::run(task, &[&read(ring, text)], &Options::new().transformation(true)).unwrap()
}

#[test]
fn a_matrix_in_each_format() {
    let matrix = read("QQ(n,a1)[S; shift]", "[[-S^2 + (1 - n)*S, 0], [(a1 + 1)/(2*n)/S, -n/3]]");
    let expected = [
        "[[    -S^2 + (-n + 1)*S,    0],\n [(a1 + 1)/(2*n)*S^(-1), -n/3]]",
        "[[\"-S^2 + (-n + 1)*S\", \"0\"],\n [\"(a1 + 1)/(2*n)*S^(-1)\", \"-n/3\"]]",
        "Matrix([[-S^2 + (-n + 1)*S, 0],\n        [(a1 + 1)/(2*n)*S^(-1), -n/3]])",
        "matrix([[-S^2 + (-n + 1)*S, 0],\n        [(a1 + 1)/(2*n)*S^(-1), -n/3]])",
        "\\left(\\begin{array}{cc}\n-S^{2} + \\left(-n + 1\\right) S & 0 \\\\\n\
         \\frac{a_{1} + 1}{2 n} S^{-1} & -\\frac{n}{3}\n\\end{array}\\right)",
    ];
    assert_eq!(Format::ALL.iter().map(|&format| printed(&matrix, format)).collect::<Vec<_>>(), expected);
}

#[test]
fn names_never_become_keywords_or_commands() {
    let matrix = read("QQ(lambda,quit,input,a_b_c,ξ)[Dx]", "lambda*quit*input*a_b_c*ξ*Dx");
    assert_eq!(printed(&matrix, Format::Maple), "Matrix([[lambda*`quit`*input*a_b_c*`ξ`*Dx]])");
    assert_eq!(printed(&matrix, Format::Sage), "matrix([[lambda_*quit*input*a_b_c*ξ*Dx]])");
    let latex = r"\lambda \mathit{quit} \mathit{input} a_{\mathit{b\_c}} \xi \mathit{Dx}";
    assert_eq!(printed(&matrix, Format::Latex).lines().nth(1), Some(latex));
}

#[test]
fn matrices_without_rows_or_columns_read_back() {
    for (rows, columns) in [(0, 0), (0, 3), (1, 0), (2, 0)] {
        let text = format!("matrix({rows}, {columns})");
        let (matrix, form) = (read(DIFFERENTIAL, &text), answer(Task::Popov, DIFFERENTIAL, &text));
        assert_eq!((matrix.rows(), matrix.columns()), (rows, columns));
        for format in PLAIN {
            assert_eq!(read(DIFFERENTIAL, &form.format(format, &Options::new()).unwrap()), matrix);
            let kept = if format == Format::Json && rows == 0 { read(DIFFERENTIAL, "[]") } else { matrix.clone() };
            assert_eq!(read(DIFFERENTIAL, &printed(&matrix, format)), kept);
        }
    }
}

#[test]
fn a_whole_answer_reads_back_as_its_main_matrix() {
    let tasks = [
        (Task::Popov, Part::Form),
        (Task::Ffreduce, Part::Basis),
        (Task::Nullspace, Part::Basis),
        (Task::Adjoint, Part::Adjoint),
    ];
    for (task, part) in tasks {
        let answer = answer(task, DIFFERENTIAL, "[[Dt, t], [1, Dt], [t, 1/t]]");
        for format in PLAIN {
            let text = answer.format(format, &Options::new()).unwrap();
            assert_eq!(Some(&read(DIFFERENTIAL, &text)), answer.matrix(part), "{text}");
        }
    }
}

#[test]
fn an_answer_in_each_format() {
    let answer = answer(Task::RankProfile, "QQ[z]", "[[0, z], [0, 1]]");
    let text = |format| answer.format(format, &Options::new()).unwrap();
    assert_eq!(answer.to_string(), "rank = 1\nrow_profile = [0]\ncolumn_profile = [1]");
    assert_eq!(text(Format::Sage), "{\n  \"rank\": 1,\n  \"row_profile\": [0],\n  \"column_profile\": [1]\n}");
    assert_eq!(
        text(Format::Maple),
        "table([\n  \"rank\" = 1,\n  \"row_profile\" = [0],\n  \"column_profile\" = [1]\n])"
    );
    assert!(text(Format::Latex).contains("\\text{row profile} &= \\left[0\\right] \\\\\n"));
    let json: serde_json::Value = serde_json::from_str(&text(Format::Json)).unwrap();
    assert_eq!((&json["rank"], &json["column_profile"][0]), (&1.into(), &1.into()));
}

#[test]
fn the_adjoint_names_its_own_ring() {
    let answer = answer(Task::Adjoint, "QQ(x)[Q; qshift 2]", "x*Q");
    assert_eq!(answer.to_string(), "# in the ring QQ(x)[Q; qshift 1/2]\n[[x/2*Q]]");
    assert!(answer.format(Format::Json, &Options::new()).unwrap().contains("\"ring\": \"QQ(x)[Q; qshift 1/2]\""));
}

/// Long enough for several batches of the printer, several sums of the reader, and numbers that are split.
#[test]
fn long_texts_come_out_as_they_went_in_on_any_number_of_threads() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut number = |digits: usize| format!("7{}", (0..digits).map(|_| random.digit(10)).collect::<String>());
    let terms = (2..70_000).rev().map(|power| format!("{}*t^{power}", number(power % 61)));
    let polynomial = terms.collect::<Vec<_>>().join(" - ");
    let sparse = format!("1{}1", "0".repeat(1_200_000));
    let text = format!("[[({polynomial})*Dt + {}],\n [{sparse}*Dt - 1]]", number(1_100_000));
    let matrix = read(DIFFERENTIAL, &text);
    for threads in [1, 3] {
        assert!(matrix.format(Format::Text, &Options::new().threads(threads)).unwrap() == text);
    }
}

#[test]
fn numbers_of_every_length_come_out_as_they_went_in() {
    let mut random = fastrand::Rng::with_seed(3);
    for digits in (1..700).chain((700..20_000).step_by(331)) {
        let mixed: String = (0..digits).map(|_| random.digit(10)).collect();
        let text = format!("[[{0}, 1{1}, -1{1}1, 1{mixed}, 4{0}{1}]]", "9".repeat(digits), "0".repeat(digits));
        assert!(read("QQ[z]", &text).to_string() == text, "{digits} digits");
    }
}
