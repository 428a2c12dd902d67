"""Prints the methods, messages and enums of the installed pyspark's Spark Connect protocol as JSON."""

import json

from google.protobuf.descriptor import FieldDescriptor
from google.rpc import error_details_pb2, status_pb2
from pyspark.sql.connect.proto import base_pb2

SCALARS = {value: name[5:].lower() for name, value in vars(FieldDescriptor).items() if name.startswith("TYPE_")}
messages, enums = {}, {}


def type_of(field):
    if field.enum_type:
        enums[field.enum_type.full_name] = {value.name: value.number for value in field.enum_type.values}
        return field.enum_type.full_name
    return visit(field.message_type) if field.message_type else SCALARS[field.type]


def describe(field):
    if field.message_type and field.message_type.GetOptions().map_entry:
        return [field.number, type_of(field.message_type.fields_by_name["value"]), "{}"]
    repeated = field.is_repeated if hasattr(field, "is_repeated") else field.label == field.LABEL_REPEATED
    return [field.number, type_of(field), "[]" if repeated else ""]


def visit(message):
    if message.full_name not in messages:
        messages[message.full_name] = {}
        messages[message.full_name] = {field.name: describe(field) for field in message.fields}
    return message.full_name


service = base_pb2.DESCRIPTOR.services_by_name["SparkConnectService"]
methods = {method.name: [visit(method.input_type), visit(method.output_type)] for method in service.methods}
visit(status_pb2.Status.DESCRIPTOR)
visit(error_details_pb2.ErrorInfo.DESCRIPTOR)
print(json.dumps({"methods": methods, "messages": messages, "enums": enums}))
