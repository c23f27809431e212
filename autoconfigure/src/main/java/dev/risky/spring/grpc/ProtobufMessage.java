package dev.risky.spring.grpc;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;

/**
 * Builds a Protocol Buffers message by the numbers of its fields. The generated classes of {@code google.rpc} cannot be
 * used, because Spring gRPC 0.12 excludes their jar.
 */
final class ProtobufMessage {

    private final UnknownFieldSet.Builder fields = UnknownFieldSet.newBuilder();

    ProtobufMessage add(int field, long number) {
        fields.mergeField(
                field, UnknownFieldSet.Field.newBuilder().addVarint(number).build());
        return this;
    }

    ProtobufMessage add(int field, String text) {
        fields.mergeLengthDelimitedField(field, ByteString.copyFromUtf8(text));
        return this;
    }

    ProtobufMessage add(int field, ProtobufMessage message) {
        fields.mergeLengthDelimitedField(field, message.fields.build().toByteString());
        return this;
    }

    byte[] toBytes() {
        return fields.build().toByteArray();
    }
}
