use crate::*;

pub const SHEET: &str = r#"<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE eagle SYSTEM "eagle.dtd">
<eagle version="9.6.2"><drawing><schematic>
<libraries><library name="mine"><devicesets>
  <deviceset name="SS*" prefix="D"><devices><device name="-SMA" package="SMA">
    <connects><connect gate="G" pin="A" pad="2"/><connect gate="G" pin="C@1" pad="1"/></connects>
    <technologies><technology name="14"><attribute name="MPN" value="SS14-E3"/></technology></technologies>
  </device></devices></deviceset>
  <deviceset name="GND"><devices><device name=""/></devices></deviceset>
</devicesets></library></libraries>
<variantdefs><variantdef name="Lite"/></variantdefs>
<parts>
  <part name="D1" library="mine" deviceset="SS*" device="-SMA" technology="14"/>
  <part name="D2" library="mine" deviceset="SS*" device="-SMA" value="V&lt;40"><variant name="Lite" populate="no"/></part>
  <part name="GND1" library="mine" deviceset="GND" device=""/>
</parts>
<sheets>
  <sheet><nets><net name="OUT"><segment><pinref part="D1" gate="G" pin="C@1"/></segment></net></nets></sheet>
  <sheet><nets><net name="OUT"><segment><pinref part="D2" gate="G" pin="A"/></segment></net>
    <net name="N$3"><segment><pinref part="D2" gate="G" pin="C@1"/></segment></net></nets></sheet>
</sheets></schematic></drawing></eagle>"#;

#[test]
fn parts_get_their_pads_and_attributes_from_the_library_and_nets_join_across_sheets() {
    let board = board(&folder(&[("p.sch", SHEET)]));
    let (first, second) = (part(&board, "D1"), part(&board, "D2"));
    assert_eq!(
        (nets(&board).as_str(), board.parts.len(), board.nets.concat()),
        ("D1.1 D2.2", 2, vec!["OUT".to_owned()])
    );
    assert_eq!(
        (first.value.as_str(), first.field("MPN"), first.pins[1].name.as_str()),
        ("SS14-SMA", Some("SS14-E3"), "C")
    );
    assert_eq!(
        (second.value.as_str(), second.is_unfitted, second.variant.as_deref()),
        ("V<40", false, Some("Lite"))
    );
}

#[test]
fn the_variant_in_use_leaves_its_parts_off() {
    let board = board(&folder(&[(
        "p.sch",
        &SHEET.replace(r#"<variantdef name="Lite"/>"#, r#"<variantdef name="Lite" current="yes"/>"#),
    )]));
    assert!(part(&board, "D2").is_unfitted);
}
