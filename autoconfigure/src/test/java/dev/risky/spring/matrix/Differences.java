package dev.risky.spring.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** All the ways in which an error is meant to differ from its plain twin. */
final class Differences {

    private static final List<String> STANDARD = List.of("type", "title", "status", "detail", "instance", "code");
    private static final Map<Cell.Part, String> CODES =
            Map.of(Cell.Part.SEALED, "card", Cell.Part.SEALED_WITH_CODE, "coupon", Cell.Part.ERROR, "gone");

    private Differences() {}

    /** Risky adds its own members around an error's, and a code to a value of a sealed type. */
    static JsonNode withoutOurs(JsonNode ours, Cell cell) {
        ObjectNode members = (ObjectNode) ours.deepCopy();
        members.remove(STANDARD);
        if (cell.part().isSealed()) {
            for (ObjectNode value : objectsIn(members)) {
                // A coupon has a code of its own, which names another variant.
                Stream.of("code", "@code")
                        .filter(key -> value.path(key).asString("").equals(CODES.get(cell.part())))
                        .forEach(value::remove);
            }
        }
        return members;
    }

    private static List<ObjectNode> objectsIn(JsonNode tree) {
        List<ObjectNode> objects = new ArrayList<>(tree instanceof ObjectNode object ? List.of(object) : List.of());
        tree.forEach(part -> objects.addAll(objectsIn(part)));
        return objects;
    }

    /** An exception is never sent: it is null, or left out. This takes it out of either side. */
    static JsonNode withoutExceptions(JsonNode either, Cell cell) {
        ObjectNode members = (ObjectNode) either.deepCopy();
        if (cell.part() == Cell.Part.EXCEPTION) {
            members.retain("itemId", "ItemId", "item-id");
        }
        Stream.of("failure", "Failure", "itsfailure", "itsFailure")
                .forEach(name -> members.findParents(name).forEach(attempt -> ((ObjectNode) attempt).remove(name)));
        return members;
    }

    /** No document can tell what a serializer of the application's writes. */
    static boolean isDescribable(Cell cell) {
        return cell.setting() != Cell.Setting.SERIALIZER;
    }

    static boolean holdsException(Cell cell) {
        return cell.part() == Cell.Part.EXCEPTION || cell.part() == Cell.Part.DEEP_EXCEPTION;
    }
}
