//! Lists a crate's public items from its source, without their bodies or docs. The lint `unreachable_pub` makes sure that
//! whatever is `pub` can be reached from outside.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use syn::{Attribute, Fields, ImplItem, Item, Type, Visibility, parse_quote};

pub(crate) fn public_items(source: &Path) -> String {
    let parse = |file: &Path| syn::parse_file(&fs::read_to_string(file).unwrap()).unwrap().items;
    let items: Vec<Item> = rust_files(source).iter().flat_map(|file| parse(file)).collect();

    let mut by_name: BTreeMap<String, Vec<Item>> = BTreeMap::new();
    for (name, item) in items.iter().filter_map(definition) {
        by_name.entry(name).or_default().push(item);
    }
    for (name, item) in items.iter().filter_map(implementation) {
        by_name.entry(name).and_modify(|items| items.push(item));
    }
    let exports = parse(&source.join("lib.rs")).into_iter().filter_map(|item| match item {
        Item::Use(export) if is_public(&export.vis) => Some(Item::Use(export)),
        Item::Mod(module) if is_public(&module.vis) => Some(Item::Mod(module)),
        _ => None,
    });
    [exports.collect()].into_iter().chain(by_name.into_values()).map(print).collect::<Vec<_>>().join("\n")
}

pub(crate) fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let all = paths.into_iter().flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|ending| ending == "rs")).collect()
}

fn print(items: Vec<Item>) -> String {
    let text = prettyplease::unparse(&syn::File { shebang: None, attrs: Vec::new(), items });
    text.lines().filter(|line| !line.trim_start().starts_with("///")).map(|line| format!("{line}\n")).collect()
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn keep_binding(attributes: &mut Vec<Attribute>) {
    attributes.retain(|attribute| {
        ["derive", "non_exhaustive", "cfg", "default"].iter().any(|name| attribute.path().is_ident(name))
    });
}

fn definition(item: &Item) -> Option<(String, Item)> {
    let mut item = item.clone();
    let (visibility, name, attributes) = match &mut item {
        Item::Struct(item) => {
            let public = item.fields.iter().filter(|field| is_public(&field.vis));
            item.fields = Fields::Named(parse_quote!({ #(#public),* }));
            (&item.vis, &item.ident, &mut item.attrs)
        }
        Item::Enum(item) => {
            item.variants.iter_mut().for_each(|variant| keep_binding(&mut variant.attrs));
            (&item.vis, &item.ident, &mut item.attrs)
        }
        Item::Fn(item) => {
            item.block.stmts.clear();
            (&item.vis, &item.sig.ident, &mut item.attrs)
        }
        Item::Type(item) => (&item.vis, &item.ident, &mut item.attrs),
        Item::Const(item) => (&item.vis, &item.ident, &mut item.attrs),
        Item::Trait(item) => (&item.vis, &item.ident, &mut item.attrs),
        _ => return None,
    };
    keep_binding(attributes);
    is_public(visibility).then(|| name.to_string()).zip(Some(item))
}

fn implementation(item: &Item) -> Option<(String, Item)> {
    let Item::Impl(mut block) = item.clone() else { return None };
    let Type::Path(own) = &*block.self_ty else { return None };
    let name = own.path.segments.last()?.ident.to_string();
    block.items.retain_mut(|member| match member {
        ImplItem::Fn(method) => {
            method.block.stmts.clear();
            keep_binding(&mut method.attrs);
            is_public(&method.vis)
        }
        ImplItem::Const(constant) => is_public(&constant.vis),
        _ => true,
    });
    (block.trait_.is_some() || !block.items.is_empty()).then_some((name, Item::Impl(block)))
}
