#include "engine/cli/mcp/protocol.h"

#include <fmt/core.h>

#include <algorithm>
#include <exception>

#include "engine/cli/mcp/definitions.h"

namespace vaultq::cli::mcp {
namespace {

constexpr std::string_view kStatelessVersion = "2026-07-28";
constexpr std::string_view kHandshakeVersions[] = {"2025-11-25", "2025-06-18", "2025-03-26",
                                                   "2024-11-05"};

constexpr std::string_view kInstructions =
    "A folder of Markdown notes, indexed as pages, tasks, list items, links "
    "and their attributes. Call schema to learn which tags and attributes these notes use, query "
    "for anything structured, search for words, and read_page for a note's text.";

enum ErrorCode {
  kParseError = -32700,
  kInvalidRequest = -32600,
  kMethodNotFound = -32601,
  kInvalidParams = -32602,
  kInternalError = -32603,
  kUnsupportedVersion = -32022,
};

struct RpcError {
  ErrorCode code;
  std::string message;
  Value data;
};

Value ToValue(const RpcError& error) {
  Map body{{"code", static_cast<int>(error.code)}, {"message", error.message}};
  if (!error.data.is_null()) body.Set("data", error.data);
  return body;
}

Value ServerInfo() { return Map{{"name", "vaultq"}, {"version", Version()}}; }

Map Introduction() {
  return {{"capabilities", Map{{"tools", Map()}}}, {"instructions", kInstructions}};
}

Map CallTool(const Value& params, const Toolbox& tools, const Cancellation& cancellation) {
  const Value& arguments = params["arguments"];
  if (!params["name"].is_text() || !(arguments.is_map() || arguments.is_null()))
    throw RpcError{kInvalidParams, "tools/call needs a name, and its arguments as an object"};
  std::optional<Map> result = tools.Call(params["name"].text(), arguments, cancellation);
  if (!result) throw RpcError{kInvalidParams, "there is no tool " + ToJson(params["name"])};
  return std::move(*result);
}

Map AnswerAboutTools(const std::string& method, const Value& params, const Toolbox& tools,
                     const Cancellation& cancellation) {
  if (method == "tools/list") {
    if (!params["cursor"].is_null()) throw RpcError{kInvalidParams, "there is no such cursor"};
    return {{"tools", ToolDefinitions(tools.allows_writes)}};
  }
  if (method == "tools/call") return CallTool(params, tools, cancellation);
  throw RpcError{kMethodNotFound, "there is no method " + ToJson(method)};
}

}  // namespace

// A client that asks for a version we lack is offered our newest, and decides for itself.
Map Protocol::Initialize(const Value& params) {
  const Value& asked = params["protocolVersion"];
  if (!asked.is_text()) throw RpcError{kInvalidParams, "initialize needs a protocolVersion"};
  const bool is_known = std::ranges::count(kHandshakeVersions, asked.text()) != 0;
  has_null_id_ = is_known && asked.text() < "2025-11-25";
  Map result = Introduction();
  result.Set("protocolVersion", is_known ? asked : kHandshakeVersions[0]);
  result.Set("serverInfo", ServerInfo());
  return result;
}

Map Protocol::Answer(const Message& message) {
  const std::string& method = message.value["method"].text();
  const Value& params = message.value["params"];
  if (params.is_list() && !params.list().empty()) {
    throw RpcError{kInvalidParams, "params must be an object"};
  }
  const Value& version = params["_meta"]["io.modelcontextprotocol/protocolVersion"];
  const bool discovers = method == "server/discover";
  if (version.is_null() && !discovers) {
    if (method == "initialize") return Initialize(params);
    return method == "ping" ? Map()
                            : AnswerAboutTools(method, params, tools_, message.cancellation);
  }

  const Value supported = List{kStatelessVersion};
  if (version.is_text() && version != kStatelessVersion) {
    throw RpcError{kUnsupportedVersion, "this protocol version is not supported",
                   Map{{"supported", supported}, {"requested", version}}};
  }
  if (!version.is_text() || !params["_meta"]["io.modelcontextprotocol/clientCapabilities"].is_map())
    throw RpcError{kInvalidParams, "_meta needs the protocolVersion and the clientCapabilities"};
  Map result =
      discovers ? Introduction() : AnswerAboutTools(method, params, tools_, message.cancellation);
  if (discovers) result.Set("supportedVersions", supported);
  if (discovers || method == "tools/list") {
    result.Set("ttlMs", 3'600'000);  // Neither depends on the notes.
    result.Set("cacheScope", "public");
  }
  result.Set("resultType", "complete");
  result.Set("_meta", Map{{"io.modelcontextprotocol/serverInfo", ServerInfo()}});
  return result;
}

std::string Protocol::Response(std::string_view id, std::string_view member,
                               const Value& body) const {
  if (id.empty() && has_null_id_) id = "null";
  return fmt::format(R"({{"jsonrpc":"2.0",{}"{}":{}}})",
                     id.empty() ? "" : fmt::format(R"("id":{},)", id), member, ToJson(body));
}

std::string Protocol::Respond(const Message& message) {
  const Value& value = message.value;
  const auto has = [&](std::string_view key) { return value.is_map() && value.map().Find(key); };
  if (!has("method") && (has("result") || has("error"))) return {};  // We ask nothing.
  const Value& params = value["params"];
  try {
    if (value["jsonrpc"] != "2.0" || !value["method"].is_text() ||
        has("id") == message.id.empty() ||
        !(params.is_null() || params.is_map() || params.is_list())) {
      throw RpcError{kInvalidRequest, "this is not a JSON-RPC 2.0 request"};
    }
    if (message.id.empty()) return {};  // A notification.
    return Response(message.id, "result", Answer(message));
  } catch (const RpcError& error) {
    return Response(message.id, "error", ToValue(error));
  } catch (const std::exception& error) {
    return Response(message.id, "error", ToValue({kInternalError, error.what()}));
  }
}

std::string Protocol::Refuse(const Diagnostic& reason, std::string_view id) const {
  const bool is_answerable = reason.code == Code::kLimit && !id.empty();
  return Response(is_answerable ? id : "", "error",
                  ToValue({is_answerable ? kInvalidRequest : kParseError, reason.message}));
}

}  // namespace vaultq::cli::mcp
