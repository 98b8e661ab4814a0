//! Types, and the declarations of variables and functions.

use super::Parser;
use super::tree::{
    Brackets, Declaration, Declarator, Function, InterfaceBlock, LayoutItem, Name, Parameter, QualifiedType,
    Qualifiers, StatementKind, StructSpecifier, TypeName, TypeSpecifier,
};
use crate::language::keywords::{self, Keyword, Qualifier};
use crate::log::error;
use crate::token::{Punctuator, Token, integer_value};

impl Parser<'_> {
    /// If the next token named a type, what would follow that type and its brackets.
    pub(super) fn token_after_type(&self) -> Token {
        let after = self.closing_brackets.get(&(self.next + 1)).map_or(self.next + 1, |closing| closing + 1);
        self.peek_ahead(after - self.next)
    }

    pub(super) fn is_at_declaration(&self) -> bool {
        match self.keyword() {
            Some(Keyword::Qualifier(_) | Keyword::Struct | Keyword::Precision) => true,
            Some(Keyword::Type(_)) => !self.token_after_type().is(Punctuator::LeftParen),
            Some(_) => false,
            None => self.identifier(self.peek()).is_some() && self.token_after_type().word().is_some(),
        }
    }

    /// A declaration with its semicolon, or a function.
    pub(super) fn declaration_statement(&mut self) -> Option<StatementKind> {
        let after_name = self.peek_ahead(2);
        if (after_name.is(Punctuator::Semicolon) || after_name.is(Punctuator::Comma))
            && self.take_keyword(Keyword::Qualifier(Qualifier::Invariant))
        {
            return self.separated(Self::expect_identifier, Punctuator::Semicolon).map(StatementKind::Invariant);
        }
        if self.take_keyword(Keyword::Precision) {
            return self.default_precision();
        }
        let qualifiers = self.qualifiers()?;
        if !qualifiers.words.is_empty() {
            if self.take(Punctuator::Semicolon) {
                return Some(StatementKind::Defaults(Box::new(qualifiers)));
            }
            if self.peek_ahead(1).is(Punctuator::LeftBrace) && self.identifier(self.peek()).is_some() {
                return self.interface_block(qualifiers);
            }
        }
        let ty = QualifiedType { qualifiers, specifier: self.type_specifier()? };
        if self.peek_ahead(1).is(Punctuator::LeftParen) {
            let name = self.expect_identifier()?;
            return Some(StatementKind::Function(self.function(ty, name)?));
        }
        let declarators = match self.take(Punctuator::Semicolon) {
            true => Vec::new(),
            false => self.separated(Self::declarator, Punctuator::Semicolon)?,
        };
        Some(StatementKind::Declaration(Box::new(Declaration { ty, declarators })))
    }

    fn default_precision(&mut self) -> Option<StatementKind> {
        let Some(Keyword::Qualifier(Qualifier::Precision(precision))) = self.keyword() else {
            return self.expected("`lowp`, `mediump` or `highp`");
        };
        self.advance();
        let specifier = self.type_specifier()?;
        self.expect(Punctuator::Semicolon)?;
        Some(StatementKind::Precision(precision, specifier))
    }

    #[inline(never)]
    fn interface_block(&mut self, qualifiers: Qualifiers) -> Option<StatementKind> {
        let name = self.expect_identifier()?;
        let members = self.members()?;
        let instance = self.take_identifier();
        let array = if instance.is_some() { self.brackets()? } else { None };
        self.expect(Punctuator::Semicolon)?;
        Some(StatementKind::InterfaceBlock(Box::new(InterfaceBlock { qualifiers, name, members, instance, array })))
    }

    /// One or more items with commas between them, and then `end`.
    fn separated<T>(&mut self, item: fn(&mut Self) -> Option<T>, end: Punctuator) -> Option<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(Punctuator::Comma) {
            items.push(item(self)?);
        }
        self.expect(end)?;
        Some(items)
    }

    pub(super) fn declarator(&mut self) -> Option<Declarator> {
        let name = self.expect_identifier()?;
        let array = self.brackets()?;
        let initializer = if self.take(Punctuator::Equal) { Some(self.assignment()?) } else { None };
        Some(Declarator { name, array, initializer })
    }

    pub(super) fn qualified_type(&mut self) -> Option<QualifiedType> {
        Some(QualifiedType { qualifiers: self.qualifiers()?, specifier: self.type_specifier()? })
    }

    fn qualifiers(&mut self) -> Option<Qualifiers> {
        let mut qualifiers = Qualifiers::default();
        while let Some(Keyword::Qualifier(qualifier)) = self.keyword() {
            let token = self.advance();
            qualifiers.words.push((qualifier, token.position));
            if qualifier == Qualifier::Layout {
                self.note_use(token);
                self.expect(Punctuator::LeftParen)?;
                qualifiers.layout.extend(self.separated(Self::layout_item, Punctuator::RightParen)?);
            }
        }
        Some(qualifiers)
    }

    /// The name may be a reserved word, as `packed` is.
    fn layout_item(&mut self) -> Option<LayoutItem> {
        let Some(symbol) = self.peek().word() else { return self.expected("the name of a layout") };
        let name = Name { symbol, position: self.advance().position };
        if !self.take(Punctuator::Equal) {
            return Some(LayoutItem { name, value: None });
        }
        let text = self.peek().text(self.names);
        let Some(value) = integer_value(text.strip_suffix(['u', 'U']).unwrap_or(text)) else {
            return self.expected("a whole number");
        };
        self.advance();
        Some(LayoutItem { name, value: Some(value.try_into().unwrap_or(u32::MAX)) })
    }

    pub(super) fn type_specifier(&mut self) -> Option<TypeSpecifier> {
        let token = self.peek();
        let name = match (self.keyword(), self.identifier(token)) {
            (Some(Keyword::Type(element)), _) => {
                self.advance();
                self.note_use(token);
                TypeName::Keyword(element)
            }
            (Some(Keyword::Struct), _) => self.struct_specifier()?,
            (_, Some(name)) => {
                self.advance();
                TypeName::Identifier(name.symbol)
            }
            _ => return self.expected("a type"),
        };
        Some(TypeSpecifier { name, array: self.brackets()?, position: token.position })
    }

    fn note_use(&mut self, keyword: Token) {
        let word = keyword.text(self.names);
        if !self.language.warned.is_empty()
            && let Some(availability) = keywords::availability(word)
        {
            self.language.note_use(availability, word, keyword.position, self.log);
        }
    }

    fn brackets(&mut self) -> Option<Option<Brackets>> {
        let position = self.position();
        if !self.take(Punctuator::LeftBracket) {
            return Some(None);
        }
        let _level = self.enter()?;
        let size = if self.peek().is(Punctuator::RightBracket) { None } else { Some(self.conditional()?) };
        self.expect(Punctuator::RightBracket)?;
        if self.peek().is(Punctuator::LeftBracket) {
            error!(self.log, self.position(), "an array cannot hold arrays");
            return None;
        }
        Some(Some(Brackets { size, position }))
    }

    #[inline(never)]
    fn struct_specifier(&mut self) -> Option<TypeName> {
        let _level = self.enter()?;
        self.advance();
        let name = self.take_identifier();
        let members = self.members()?;
        Some(TypeName::Struct(self.tree.structs.add(StructSpecifier { name, members })))
    }

    /// The braces of a structure or block, with what they hold.
    fn members(&mut self) -> Option<Vec<Declaration>> {
        self.expect(Punctuator::LeftBrace)?;
        let mut members = Vec::new();
        loop {
            let ty = self.qualified_type()?;
            members.push(Declaration { ty, declarators: self.separated(Self::declarator, Punctuator::Semicolon)? });
            if self.take(Punctuator::RightBrace) {
                return Some(members);
            }
        }
    }

    /// What follows the name of a function.
    fn function(&mut self, result: QualifiedType, name: Name) -> Option<Box<Function>> {
        self.expect(Punctuator::LeftParen)?;
        let parameters = match self.take_empty_list() {
            true => Vec::new(),
            false => self.separated(Self::parameter, Punctuator::RightParen)?,
        };
        let body = if self.take(Punctuator::Semicolon) { None } else { Some(self.block()?) };
        Some(Box::new(Function { result, name, parameters, body }))
    }

    fn parameter(&mut self) -> Option<Parameter> {
        let ty = self.qualified_type()?;
        let name = self.take_identifier();
        Some(Parameter { ty, name, array: self.brackets()? })
    }
}
