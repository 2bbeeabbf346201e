// What each dialect gives parser/dialects/parse.cc: a grammar for its expressions, a reader of
// templates, or both. A reader takes the whole of the parser's text.
#pragma once

#include "parser/syntax/parser.h"

namespace vaultq::syntax {

const Grammar& VaultqGrammar();
const Grammar& SilverBullet07Grammar();
Expr ReadVaultqTemplate(Parser& parser);

const Grammar& TwigGrammar();
Expr ReadTwigTemplate(Parser& parser);

const Grammar& ExpressoGrammar();
Expr ReadExpressoTemplate(Parser& parser);

Expr ReadExpressionishTemplate(Parser& parser);

const Grammar& DataviewGrammar();
std::shared_ptr<const Query> ReadDataviewQuery(Parser& parser);
Expr ReadDataviewExpression(Parser& parser);

const Grammar& BaseGrammar();  // Of formulas. The engine reads a base's YAML.

std::shared_ptr<const Query> ReadTasksQuery(Parser& parser);
Expr RefuseTasksExpression(Parser& parser);

}  // namespace vaultq::syntax
