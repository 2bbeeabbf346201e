#include "parser/dialects/dataview/sources.h"

#include <algorithm>

#include "parser/dialects/dataview/literals.h"

namespace vaultq::syntax::dataview {
namespace {

class SourceReader {
 public:
  SourceReader(Builder& in, ExpressionReader& reader, Shape& shape)
      : in_(in), reader_(reader), shape_(shape) {}

  Expr Read() {
    shape_.reads_pages = false;
    Expr source = Combination();
    if (!shape_.csv_files.empty()) KeepComplementsToPages(source);
    return source;
  }

 private:
  Expr Combination() {
    Expr left = Atom();
    while (const std::optional<Kind> connective = reader_.AcceptConnective()) {
      reader_.Connect(*connective, left, Atom());
    }
    return left;
  }

  Expr Atom() {
    const Builder::Nesting nesting(in_);
    const std::size_t begin = in_.Next();
    if (in_.Accept("(")) {
      Expr inner = Combination();
      in_.Expect(")");
      inner.span = {begin, in_.end()};
      return inner;
    }
    if (reader_.AcceptKeyword("csv")) return Csv(begin);
    shape_.reads_pages = true;
    if (in_.Accept("-") || in_.Accept("!")) return in_.Node(Kind::kNot, begin, Operands(Atom()));
    if (auto tag = reader_.Accept(TakeTag)) return Test(kFromTag, begin, *std::move(tag));
    if (auto path = reader_.AcceptString()) return Test(kFromFolder, begin, *std::move(path));
    if (auto link = reader_.Accept(TakeLink)) return Test(kFromLink, begin, Value(*link));
    if (reader_.AcceptKeyword("outgoing")) return Outgoing(begin);
    in_.FailExpecting("a source", "write \"folder\", #tag, [[Page]] or outgoing([[Page]])");
  }

  Expr Outgoing(std::size_t begin) {
    in_.Expect("(");
    const std::optional<Value::Link> link = reader_.Accept(TakeLink);
    if (!link) in_.FailExpecting("a link", "write outgoing([[Page]])");
    in_.Expect(")");
    return Test(kFromOutgoing, begin, Value(*link));
  }

  Expr Csv(std::size_t begin) {
    in_.Expect("(");
    const std::optional<std::string> path = reader_.AcceptString();
    if (!path) in_.FailExpecting("a path in double quotes");
    in_.Expect(")");
    if (path->find("://") != std::string::npos) {
      in_.Fail({begin, in_.end()}, "csv() does not fetch a URL", "save the file in the vault");
    }
    if (std::ranges::find(shape_.csv_files, *path) == shape_.csv_files.end()) {
      shape_.csv_files.push_back(*path);
    }
    return Test(kFromCsv, begin, *path);
  }

  Expr Test(std::string_view function, std::size_t begin, Value argument) const {
    return in_.NamedNode(Kind::kCall, begin, std::string(function),
                         Operands(in_.Literal(begin, std::move(argument))));
  }

  // What is not in a source is the other pages, and no record of a CSV file.
  void KeepComplementsToPages(Expr& source) const {
    for (Expr& part : source.operands) {
      KeepComplementsToPages(part);
      in_.Deepen(source, part.depth);
    }
    if (source.kind != Kind::kNot) return;
    const Span span = source.span;
    reader_.Connect(Kind::kAnd, source, Test(kFromFolder, span.begin, ""));
    source.span = span;
  }

  Builder& in_;
  ExpressionReader& reader_;
  Shape& shape_;
};

}  // namespace

Expr ReadSource(Builder& in, ExpressionReader& reader, Shape& shape) {
  return SourceReader(in, reader, shape).Read();
}

}  // namespace vaultq::syntax::dataview
