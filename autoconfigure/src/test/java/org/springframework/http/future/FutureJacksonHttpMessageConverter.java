package org.springframework.http.future;

import org.springframework.http.converter.ResourceHttpMessageConverter;

/** Stands for a Jackson converter of a later Spring, in which the getter of the mapper has another name. */
public class FutureJacksonHttpMessageConverter extends ResourceHttpMessageConverter {}
