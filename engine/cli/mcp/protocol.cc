#include "engine/cli/mcp/protocol.h"

#include <algorithm>
#include <exception>

#include "engine/cli/mcp/definitions.h"

namespace vaultq::cli::mcp {
namespace {

constexpr std::string_view kStatelessVersion = "2026-07-28";
constexpr std::string_view kHandshakeVersions[] = {"2025-11-25", "2025-06-18", "2025-03-26",
                                                   "2024-11-05"};

constexpr std::string_view kInstructions =
    "Read-only access to a folder of Markdown notes, indexed as pages, tasks, list items, links "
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

Value ErrorResponse(const Value& id, const RpcError& error) {
  Map body{{"code", static_cast<int>(error.code)}, {"message", error.message}};
  if (!error.data.is_null()) body.Set("data", error.data);
  Map response{{"jsonrpc", "2.0"}, {"error", std::move(body)}};
  if (!id.is_null()) response.Set("id", id);  // Unlike plain JSON-RPC, MCP has no null id.
  return response;
}

Value ServerInfo() { return Map{{"name", "vaultq"}, {"version", Version()}}; }

Map Introduction() {
  return {{"capabilities", Map{{"tools", Map()}}}, {"instructions", kInstructions}};
}

// A client that asks for a version we lack is offered our newest, and decides for itself.
Map Initialize(const Value& params) {
  const Value& asked = params["protocolVersion"];
  if (!asked.is_text()) throw RpcError{kInvalidParams, "initialize needs a protocolVersion"};
  const bool is_known = std::ranges::count(kHandshakeVersions, asked.text()) != 0;
  Map result = Introduction();
  result.Set("protocolVersion", is_known ? asked : kHandshakeVersions[0]);
  result.Set("serverInfo", ServerInfo());
  return result;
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
  if (method == "tools/list") return {{"tools", ToolDefinitions()}};
  if (method == "tools/call") return CallTool(params, tools, cancellation);
  throw RpcError{kMethodNotFound, "there is no method " + ToJson(method)};
}

Map Answer(const std::string& method, const Value& params, const Toolbox& tools,
           const Cancellation& cancellation) {
  const Value& version = params["_meta"]["io.modelcontextprotocol/protocolVersion"];
  const bool discovers = method == "server/discover";
  if (version.is_null() && !discovers) {
    if (method == "initialize") return Initialize(params);
    return method == "ping" ? Map() : AnswerAboutTools(method, params, tools, cancellation);
  }

  const Value supported = List{kStatelessVersion};
  if (version.is_text() && version != kStatelessVersion) {
    throw RpcError{kUnsupportedVersion, "this protocol version is not supported",
                   Map{{"supported", supported}, {"requested", version}}};
  }
  if (!version.is_text() || !params["_meta"]["io.modelcontextprotocol/clientCapabilities"].is_map())
    throw RpcError{kInvalidParams, "_meta needs the protocolVersion and the clientCapabilities"};
  Map result = discovers ? Introduction() : AnswerAboutTools(method, params, tools, cancellation);
  if (discovers) result.Set("supportedVersions", supported);
  if (discovers || method == "tools/list") {
    result.Set("ttlMs", 3'600'000);  // Neither depends on the notes.
    result.Set("cacheScope", "public");
  }
  result.Set("resultType", "complete");
  result.Set("_meta", Map{{"io.modelcontextprotocol/serverInfo", ServerInfo()}});
  return result;
}

Value RespondToOne(const Value& message, const Toolbox& tools, const Cancellation& cancellation) {
  const auto has = [&](std::string_view key) {
    return message.is_map() && message.map().Find(key);
  };
  if (!has("method") && (has("result") || has("error"))) return {};  // We ask nothing.
  const bool has_valid_id = message["id"].is_text() || message["id"].is_number();
  const Value id = has_valid_id ? message["id"] : Value();
  if (message["jsonrpc"] != "2.0" || !message["method"].is_text() || has("id") != has_valid_id)
    return ErrorResponse(id, {kInvalidRequest, "this is not a JSON-RPC 2.0 request"});
  if (!has_valid_id) return {};  // A notification.
  try {
    Map result = Answer(message["method"].text(), message["params"], tools, cancellation);
    return Map{{"jsonrpc", "2.0"}, {"id", id}, {"result", std::move(result)}};
  } catch (const RpcError& error) {
    return ErrorResponse(id, error);
  } catch (const std::exception& error) {
    return ErrorResponse(id, {kInternalError, error.what()});
  }
}

}  // namespace

Value Respond(const Value& message, const Toolbox& tools, const Cancellation& cancellation) {
  if (!message.is_list() || message.list().empty())
    return RespondToOne(message, tools, cancellation);
  List responses;
  for (const Value& item : message.list()) {
    Value response = RespondToOne(item, tools, cancellation);
    if (!response.is_null()) responses.push_back(std::move(response));
  }
  return responses.empty() ? Value() : Value(std::move(responses));
}

Value Unreadable(std::string_view reason) {
  return ErrorResponse({}, {kParseError, std::string(reason)});
}

}  // namespace vaultq::cli::mcp
