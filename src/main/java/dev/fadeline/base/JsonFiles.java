package dev.fadeline.base;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads other tools' JSON as people save it: in any usual encoding, with comments and trailing commas. */
public final class JsonFiles {
    private static final int MAX_DEPTH = 32;
    private static final ObjectMapper MAPPER = new ObjectMapper(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .enable(
                            JsonReadFeature.ALLOW_JAVA_COMMENTS,
                            JsonReadFeature.ALLOW_TRAILING_COMMA,
                            JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                            JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private JsonFiles() {}

    public static JsonNode parse(String name, byte[] bytes) {
        try {
            return MAPPER.readTree(Encodings.decode(bytes));
        } catch (JsonProcessingException e) {
            String problem =
                    String.valueOf(e.getOriginalMessage()).lines().findFirst().orElse("");
            throw new BadInputException(
                    problem.contains("nesting depth")
                            ? name + " is nested more than " + MAX_DEPTH + " deep"
                            : name
                                    + (e.getLocation() == null
                                            ? ""
                                            : ", line " + e.getLocation().getLineNr()) + ": not valid JSON: "
                                    + problem.replaceFirst(" \\((start marker|for).*", ""),
                    e);
        }
    }

    /** An object's fields, as plain maps, lists and values. Those that are null are left out. */
    public static Map<String, Object> toMap(JsonNode object) {
        Map<String, Object> map = new LinkedHashMap<>();
        object.properties().stream()
                .filter(field -> !field.getValue().isNull())
                .forEach(field -> map.put(field.getKey(), MAPPER.convertValue(field.getValue(), Object.class)));
        return map;
    }
}
