package dev.risky.spring.web;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Collectors;

/** One cell of the matrix: a body inside wrappers, from the outside in, one of which is the Result. */
record Twin(List<Wrapper> wrappers, Body body) {

    /** A type and an expression around others. */
    enum Wrapper {
        RESULT("Result<%s, Failure>", "Parts.<%s>result(outcome, %s)"),
        OPTIONAL("Optional<%s>", "Optional.<%s>ofNullable(%s)"),
        HTTP_ENTITY("HttpEntity<%s>", "Parts.<%s>entity(%s)"),
        RESPONSE_ENTITY("ResponseEntity<%s>", "Parts.<%s>response(%s)"),
        /** Spring streams from no plain HttpEntity, so this is its twin. */
        OK_ENTITY("ResponseEntity<%s>", "Parts.<%s>ok(%s)"),
        STAGE("CompletionStage<%s>", "CompletableFuture.<%s>supplyAsync(() -> %s)"),
        FUTURE("Future<%s>", "Parts.<%s>polled(%s)"),
        CALLABLE("Callable<%s>", "Parts.<%s>callable(%s)"),
        DEFERRED("DeferredResult<%s>", "Parts.<%s>deferred(%s)"),
        TASK("WebAsyncTask<%s>", "new WebAsyncTask<>(Parts.<%s>callable(%s))"),
        OBJECT("Object", "Parts.<%s>object(%s)");

        final String type;
        final String value;

        Wrapper(String type, String value) {
            this.type = type;
            this.value = value;
        }

        boolean isEntity() {
            return this == HTTP_ENTITY || this == RESPONSE_ENTITY;
        }

        boolean isLater() {
            return compareTo(STAGE) >= 0 && this != OBJECT;
        }
    }

    enum Body {
        RECORD("Item", "ITEM"),
        TEXT("String", "\"\\u00e9\""),
        BYTES("byte[]", "new byte[] {0, -1}"),
        GENERIC("List<Animal>", "CATS"),
        RESOURCE("Resource", "resource()"),
        NULL("Item", "null"),
        STREAM("StreamingResponseBody", "stream()"),
        EVENTS("SseEmitter", "events()");

        final String type;
        final String value;

        Body(String type, String value) {
            this.type = type;
            this.value = value;
        }

        boolean isStream() {
            return this == STREAM || this == EVENTS;
        }
    }

    /** Every body in no wrapper or one, on either side of the Result; and two of them in each pair of wrappers. */
    static List<Twin> all() {
        List<Twin> all = new ArrayList<>();
        List<Wrapper> others = List.copyOf(EnumSet.complementOf(EnumSet.of(Wrapper.RESULT, Wrapper.OK_ENTITY)));
        for (Body body : Body.values()) {
            all.add(new Twin(List.of(Wrapper.RESULT), body));
            for (Wrapper outer : others) {
                all.add(new Twin(List.of(outer, Wrapper.RESULT), body));
                all.add(new Twin(List.of(Wrapper.RESULT, outer), body));
                for (Wrapper inner : body == Body.GENERIC || body == Body.STREAM ? others : List.<Wrapper>of()) {
                    all.add(new Twin(List.of(outer, inner, Wrapper.RESULT), body));
                    all.add(new Twin(List.of(outer, Wrapper.RESULT, inner), body));
                }
            }
        }
        all.removeIf(Twin::hidesItsResult);
        return all;
    }

    /** Nothing says that a Result is to come in a future that Spring does not wait for, if its type is an Object's. */
    private boolean hidesItsResult() {
        List<Wrapper> around = wrappers.subList(0, wrappers.indexOf(Wrapper.RESULT));
        return around.contains(Wrapper.OBJECT) && around.contains(Wrapper.FUTURE);
    }

    boolean hasEntityAroundResult() {
        return wrappers.subList(0, wrappers.indexOf(Wrapper.RESULT)).stream().anyMatch(Wrapper::isEntity);
    }

    /** The same without the Result. Spring opens wrappers only in one order, so they are put in that. */
    Twin plain() {
        List<Wrapper> plain = new ArrayList<>();
        if (wrappers.stream().anyMatch(Wrapper::isLater)) {
            plain.add(Wrapper.STAGE);
        }
        boolean hasEntity = wrappers.stream().anyMatch(Wrapper::isEntity);
        if (hasEntity) {
            plain.add(
                    wrappers.contains(Wrapper.RESPONSE_ENTITY)
                            ? Wrapper.RESPONSE_ENTITY
                            : body.isStream() ? Wrapper.OK_ENTITY : Wrapper.HTTP_ENTITY);
        }
        int optional = wrappers.lastIndexOf(Wrapper.OPTIONAL);
        if (optional >= 0
                && !body.isStream()
                && body != Body.RESOURCE
                && wrappers.stream().skip(optional).noneMatch(Wrapper::isEntity)) {
            plain.add(Wrapper.OPTIONAL);
        }
        if (wrappers.contains(Wrapper.OBJECT) && !body.isStream()) {
            plain.add(Wrapper.OBJECT);
        }
        return new Twin(plain, body);
    }

    String path() {
        return "/" + name();
    }

    String name() {
        return wrappers.stream().map(wrapper -> wrapper + "_").collect(Collectors.joining()) + body;
    }

    String handler() {
        String type = body.type;
        String value = body.value;
        for (int i = wrappers.size() - 1; i >= 0; i--) {
            value = wrappers.get(i).value.formatted(type, value);
            type = wrappers.get(i).type.formatted(type);
        }
        return "@GetMapping(\"%s\") public %s %s(@RequestParam(\"outcome\") String outcome) { return %s; }%n"
                .formatted(path(), type, name(), value);
    }
}
