use crate::*;
use std::io::{Cursor, Write};

const HEADER: &str = "|HEADER=Protel for Windows - Schematic Capture Binary File Version 5.0";

/// A resistor whose pins end at `x` ± 20 and `y` 100. It is the record at `index`.
fn resistor(index: usize, x: i32, reference: &str) -> Vec<String> {
    let pin = |number: u32, side: i32, way: u32| {
        format!(
            "|RECORD=2|OwnerIndex={index}|OwnerPartId=1|Designator={number}|Location.X={}|Location.Y=100|PinLength=10|PinConglomerate={way}",
            x + side
        )
    };
    vec![
        format!("|RECORD=1|LibReference=Res|CurrentPartId=1|Location.X={x}|Location.Y=100"),
        pin(1, -10, 34),
        pin(2, 10, 32),
        format!("|RECORD=34|OwnerIndex={index}|Text={reference}"),
        format!("|RECORD=41|OwnerIndex={index}|Name=Comment|Text==Ohms"),
        format!("|RECORD=41|OwnerIndex={index}|Name=Ohms|%UTF8%Text=5.1Ω|||Text=5.1?"),
        format!("|RECORD=41|OwnerIndex={index}|Name=Value|IsHidden=T|Text=22R"),
    ]
}

/// R1's second pin has a wire that ends on the middle of R2's. Their other pins are grounded.
fn records() -> Vec<String> {
    let rest = [
        "|RECORD=27|LocationCount=3|X1=180|Y1=100|X2=150|Y2=100|X3=150|Y3=50",
        "|RECORD=27|LocationCount=3|X1=120|Y1=100|X2=120|Y2=70|X2_Frac=3|X3=150|Y3=70",
        "|RECORD=17|Text=GND|Location.X=80|Location.Y=100",
        "|RECORD=25|Text=gnd|Location.X=220|Location.Y=100",
        "|RECORD=18|Name=SIG|Location.X=110|Location.Y=50|Width=40",
    ];
    [resistor(0, 100, "R1"), resistor(7, 200, "R2"), rest.map(String::from).into()].concat()
}

fn as_text(records: &[String]) -> Vec<u8> {
    format!("{}|WEIGHT={}\r\n{}\r\n", HEADER.replace("Binary", "Ascii"), records.len(), records.join("\r\n"))
        .into()
}

pub fn ascii() -> Folder {
    vec![("a.SchDoc".into(), as_text(&records()))]
}

pub fn binary() -> Folder {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    let mut stream = file.create_stream("FileHeader").unwrap();
    for record in [format!("{HEADER}|Weight={}", records().len())].into_iter().chain(records()) {
        stream
            .write_all(&[&(record.len() as u32 + 1).to_le_bytes(), record.as_bytes(), b"\0"].concat())
            .unwrap();
    }
    drop(stream);
    vec![("a.SchDoc".into(), file.into_inner().into_inner())]
}

#[test]
fn both_forms_give_the_nets_of_their_geometry_and_the_value_that_is_shown() {
    for board in [ascii(), binary()].each_ref().map(board) {
        assert_eq!(
            (nets(&board).as_str(), part(&board, "R1").value.as_str()),
            ("R1.1 R2.2, R1.2 R2.1", "5.1Ω")
        );
    }
}

#[test]
fn a_project_joins_ports_to_sheet_entries_and_knows_its_variants() {
    let symbol = [
        "|RECORD=15|Location.X=120|Location.Y=130|XSize=50|YSize=60",
        "|RECORD=16|OwnerIndex=7|Name=SIG|DistanceFromTop=3",
        "|RECORD=33|OwnerIndex=7|Text=A.SchDoc",
    ];
    let settings = "[Document1]\nDocumentPath=Top.SchDoc\n[Document2]\nDocumentPath=a.SchDoc\n[ProjectVariant1]\nDescription=Lite\nVariation1=Designator=R2|Kind=1\n";
    let top = as_text(&[resistor(0, 100, "R9"), symbol.map(String::from).into()].concat());
    let board =
        board(&[folder(&[("p.PrjPcb", settings)]), vec![("Top.SchDoc".into(), top)], binary()].concat());
    assert_eq!(
        (nets(&board).as_str(), part(&board, "R2").variant.as_deref()),
        ("R1.1 R2.2, R1.2 R2.1 R9.2", Some("Lite"))
    );
}

#[test]
fn a_sheet_that_has_lost_its_end_is_refused() {
    let mut files = ascii();
    files[0].1.truncate(700);
    assert_eq!(read(&files, None).unwrap_err(), Error::CutShort);
}
