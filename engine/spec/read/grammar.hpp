#pragma once

#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/rules.hpp>
#include <tao/pegtl/utf8.hpp>

/// The PEGTL grammar of one logical line of a property, of a filter, and of a generator expression.
/// No rule backtracks over a rule that has an action, so the parser can build the tree as it goes.
namespace whittle::engine::spec::grammar {

using namespace tao::pegtl;

/// Always matches. Its action reports that `What` was expected here.
template <const char* What>
struct Expected : success {
};
template <class Rule, const char* What>
using Need = sor<Rule, Expected<What>>;

inline constexpr char aValue[] = "a value";
inline constexpr char aName[] = "a name";
inline constexpr char aGenerator[] = "a generator";
inline constexpr char anArgument[] = "a number or a generator";
inline constexpr char aStatement[] = "\"forall\", \"let\", \"assert\" or a call";
inline constexpr char aQuote[] = "a closing quote";
inline constexpr char anEscape[] = R"(one of the escapes \n \r \t \\ \" \' \uXXXX)";
inline constexpr char theEnd[] = "the end of the line";
inline constexpr char theIn[] = "\"in\"";
inline constexpr char theEquals[] = "\"=\"";
inline constexpr char theColon[] = "\":\"";
inline constexpr char theClosingParenthesis[] = "\")\"";
inline constexpr char theClosingBracket[] = "\"]\"";

// ---- Tokens ----

struct Gap : star<sor<one<' ', '\t', '\n'>, seq<one<'#'>, star<not_one<'\n'>>>>> {};
template <class Rule>
using Token = seq<Rule, Gap>;
template <char C>
using Sign = Token<one<C>>;

/// Latin, Greek, Cyrillic, kana, Han and Hangul letters, all of which Python, TypeScript and Go accept in a name.
struct Letter : utf8::ranges<'a', 'z', 'A', 'Z', 0xC0, 0xD6, 0xD8, 0xF6, 0xF8, 0x24F, 0x391, 0x3A1, 0x3A3, 0x3CE, 0x400,
                             0x481, 0x3041, 0x3096, 0x30A1, 0x30FA, 0x4E00, 0x9FA5, 0xAC00, 0xD7A3, '_'> {};
struct WordPart : sor<Letter, digit> {};
struct Word : seq<Letter, star<WordPart>> {};
struct DashedWord : seq<Letter, star<sor<WordPart, one<'-'>>>> {};
template <char... Cs>
struct Key : seq<string<Cs...>, not_at<WordPart>> {
};

using KeyForall = Key<'f', 'o', 'r', 'a', 'l', 'l'>;
using KeyLet = Key<'l', 'e', 't'>;
using KeyAssert = Key<'a', 's', 's', 'e', 'r', 't'>;
using KeyAnd = Key<'a', 'n', 'd'>;
using KeyOr = Key<'o', 'r'>;
using KeyNot = Key<'n', 'o', 't'>;
using KeyIn = Key<'i', 'n'>;
using KeyFor = Key<'f', 'o', 'r'>;
using KeyIf = Key<'i', 'f'>;
struct Constant : sor<seq<one<'t', 'T'>, Key<'r', 'u', 'e'>>, seq<one<'f', 'F'>, Key<'a', 'l', 's', 'e'>>,
                      Key<'n', 'u', 'l', 'l'>, Key<'N', 'o', 'n', 'e'>> {};
struct StatementKey : sor<KeyForall, KeyLet, KeyAssert> {};
struct Reserved : sor<StatementKey, KeyAnd, KeyOr, KeyNot, KeyIn, KeyFor, KeyIf, Constant> {};

/// Remembers its text for the action of an enclosing rule.
template <class Rule>
struct Keep : Rule {
};
template <class Rule>
using Kept = Token<Keep<Rule>>;
/// Remembers how many values there are, so that the action of an enclosing rule can take those that follow.
struct Mark : success {};

struct Name : seq<not_at<Reserved>, Kept<Word>> {};
struct Digits : seq<digit, star<opt<one<'_'>>, digit>> {};
struct Decimal : seq<sor<seq<Digits, opt<one<'.'>, opt<Digits>>>, seq<one<'.'>, Digits>>,
                     opt<one<'e', 'E'>, opt<one<'+', '-'>>, Digits>> {};
struct Number : Decimal {};
struct Escape
    : seq<one<'\\'>, Need<sor<one<'n', 'r', 't', '\\', '"', '\''>, seq<one<'u'>, rep<4, xdigit>>>, anEscape>> {};
template <char Quote>
struct Quoted : seq<one<Quote>, star<sor<Escape, not_one<Quote, '\n'>>>, Need<one<Quote>, aQuote>> {
};
struct Text : sor<Quoted<'"'>, Quoted<'\''>> {};

// ---- Expressions ----

struct Expression;
using Operand = Need<Expression, aValue>;

struct Source : seq<Token<KeyFor>, Need<Name, aName>, Need<Token<KeyIn>, theIn>, Operand> {};
struct Condition : seq<Token<KeyIf>, Operand> {};
struct Clauses : seq<at<KeyFor>, Mark, plus<Source, opt<Condition>>> {};
struct Items : opt<Expression, sor<Clauses, seq<star<Sign<','>, Expression>, opt<Sign<','>>>>> {};
struct Arguments : seq<Sign<'('>, Mark, Items, Need<Sign<')'>, theClosingParenthesis>> {};

struct List : seq<Kept<one<'['>>, Mark, Items, Need<Sign<']'>, theClosingBracket>> {};
struct Group : seq<Kept<one<'('>>, Operand, opt<Clauses>, Need<Sign<')'>, theClosingParenthesis>> {};
struct Call : Arguments {};
struct Read : success {};
struct Primary : sor<Token<Number>, Token<Text>, Token<Constant>, List, Group, seq<Name, sor<Call, Read>>> {};

struct Method : Arguments {};
struct Field : success {};
struct Index : seq<Kept<one<'['>>, Operand, Need<Sign<']'>, theClosingBracket>> {};
struct Postfix : seq<Primary, star<sor<Index, seq<Sign<'.'>, Need<Kept<Word>, aName>, sor<Method, Field>>>>> {};

template <class Operator, class Right>
struct Prefix : seq<Kept<Operator>, Need<Right, aValue>> {
};
template <class Operator, class Right>
struct Infix : seq<Kept<Operator>, Need<Right, aValue>> {
};

struct Unary : sor<Prefix<one<'-'>, Unary>, Postfix> {};
struct Product : seq<Unary, star<Infix<one<'*', '/', '%'>, Unary>>> {};
struct Sum : seq<Product, star<Infix<one<'+', '-'>, Product>>> {};
struct Relation
    : sor<string<'=', '='>, string<'!', '='>, seq<one<'<', '>'>, opt<one<'='>>>, KeyIn, seq<KeyNot, Gap, KeyIn>> {};
struct Chained : seq<Kept<Relation>, Need<Sum, aValue>> {};
struct Comparison : seq<Sum, opt<Infix<Relation, Sum>, star<Chained>>> {};
struct Negation : sor<Prefix<KeyNot, Negation>, Comparison> {};
struct Conjunction : seq<Negation, star<Infix<KeyAnd, Negation>>> {};
struct Expression : seq<Conjunction, star<Infix<KeyOr, Conjunction>>> {};

// ---- Generator expressions ----

struct Term;
struct Bound : seq<opt<one<'-', '+'>>, Decimal> {};
struct Argument : sor<Token<Bound>, Term> {};
struct Labelled : seq<at<Token<Word>, one<'='>>, Kept<Word>, Sign<'='>, Need<Argument, anArgument>> {};
struct TermCall
    : seq<Sign<'('>, Mark, opt<list_tail<sor<Labelled, Argument>, Sign<','>>>, Need<Sign<')'>, theClosingParenthesis>> {
};
struct TermName : success {};
struct Term : seq<Kept<DashedWord>, sor<TermCall, TermName>> {};

// ---- Lines ----

struct Binder : seq<list<Need<Name, aName>, Sign<','>>, Need<Token<KeyIn>, theIn>, Need<Term, aGenerator>> {};
struct Forall : seq<Token<KeyForall>, list<Binder, Sign<','>>, Need<Sign<':'>, theColon>> {};
struct Let : seq<Token<KeyLet>, Need<Name, aName>, Need<Sign<'='>, theEquals>, Operand> {};
struct Assert : seq<Token<KeyAssert>, Operand> {};
struct Effect : seq<Expression> {};
struct Statement : sor<Let, Assert, Effect> {};
using End = Need<eof, theEnd>;

struct WholeLine : seq<sor<seq<plus<Forall>, opt<Statement>>, Need<Statement, aStatement>>, End> {};
struct WholeFilter : seq<Gap, Operand, End> {};
struct WholeTerm : seq<Gap, Need<Term, aGenerator>, End> {};

} // namespace whittle::engine::spec::grammar
